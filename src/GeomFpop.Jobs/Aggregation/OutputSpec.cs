using GeomFpop.Formats;

namespace GeomFpop.Jobs;

/// <summary>What is written, and where. It plays no part in what is computed or cached.</summary>
/// <param name="Path">A file, or null for standard output.</param>
/// <param name="Format">How it is written.</param>
/// <param name="View">What a row stands for.</param>
internal sealed record OutputSpec(string? Path, OutputFormat Format, View View)
{
    /// <summary>Refuses, before any work, what could not be written after it.</summary>
    /// <exception cref="UsageException">The format cannot hold the results.</exception>
    public void Check(Analysis analysis)
    {
        if (!Format.IsGenomic())
            return;
        if (View != View.Segments)
            throw new UsageException(
                "--summary and --cohort are tables, and .seg and BED hold only segments. Use --format tsv or csv.");
        if (analysis.IsSweep)
        {
            throw new UsageException(".seg and BED hold one setting, and this is a sweep. Which one should be written? "
                + "Give one --penalty and one --method, or keep them all with --format tsv.");
        }
    }

    /// <exception cref="UsageException">The results would replace the data that they come from.</exception>
    public void CheckIsNoInput(IEnumerable<InputSource> inputs)
    {
        if (!File.Exists(Path))
            return;
        string target = System.IO.Path.GetFullPath(Path);
        if (inputs.Any(input => input.Length > 0 && System.IO.Path.GetFullPath(input.Name) == target))
            throw new UsageException(
                $"--output {UserText.Quote(Path)} is also an input, and would be lost. Write the results elsewhere.");
    }
}

internal enum View
{
    /// <summary>A row for each segment.</summary>
    Segments,

    /// <summary>A row for each series and setting.</summary>
    Summary,

    /// <summary>A row for each setting, over all the series.</summary>
    Cohort,
}
