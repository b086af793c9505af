namespace GeomFpop.Formats.Samples;

/// <summary>Gives every sample of a run a name of its own, so that samples from two inputs are never merged.</summary>
/// <remarks>
/// Readers know one input each, so names are settled afterwards, as results are written. Files that share a name are told
/// apart by their paths (<c>a/x</c> and <c>b/x</c>). A sample that is named inside a file, as one was in an earlier input,
/// gets its file's name added: <c>s1 (b.tsv)</c>.
/// </remarks>
internal sealed class SampleNames
{
    private static readonly string[] CompressionExtensions = [".gz", ".bgz", ".bgzf", ".gzip"];

    private static readonly string[] FormatExtensions =
    [
        ".regions.bed", ".csv", ".tsv", ".tab", ".txt", ".dat", ".psv", ".bed", ".bedgraph", ".bg", ".bdg", ".wig",
        ".bigwig", ".bw", ".cnr", ".cnn", ".parquet", ".pq", ".npy", ".xlsx", ".xlsm", ".xls", ".arrow", ".arrows", ".feather",
        ".json", ".jsonl", ".ndjson", ".cn", ".seqz", ".bedmethyl", ".vcf",
    ];

    private readonly IReadOnlyList<string> inputs;

    /// <summary>For each input, the name of a sample that is called after the file.</summary>
    private readonly string[] fileLabels;

    /// <summary>The input and the sample that each name has been given to.</summary>
    private readonly Dictionary<string, (int Input, string Sample)> owners = [];

    /// <param name="inputs">The names of all the run's inputs, in order.</param>
    public SampleNames(IReadOnlyList<string> inputs)
    {
        this.inputs = inputs;
        fileLabels = [.. inputs.Select(OfFile)];
        if (new HashSet<string>(fileLabels).Count == fileLabels.Length)
            return;
        foreach (IGrouping<string, int> namesakes in Enumerable.Range(0, fileLabels.Length).GroupBy(i => fileLabels[i]).ToList())
            TellApart([.. namesakes]);
    }

    /// <summary>A file's name without its folder, and without its format and compression extensions.</summary>
    public static string OfFile(string path) =>
        Without(FormatExtensions, Without(CompressionExtensions, Path.GetFileName(path)));

    /// <summary>The sample of a track that is not the first in its file.</summary>
    public static string OfTrack(string path, string? track) => $"{OfFile(path)}:{track}";

    /// <summary>A file's extension in lower case, whether or not it is compressed.</summary>
    public static string FormatExtension(string path) =>
        Path.GetExtension(Without(CompressionExtensions, path)).ToLowerInvariant();

    /// <summary>The name to write for a sample of an input. Ask in the order of the output, as often as you like.</summary>
    public string Of(int input, string sample)
    {
        string name = sample == OfFile(inputs[input]) ? fileLabels[input] : sample;
        for (int attempt = 1; !TryClaim(name, input, sample); attempt++)
        {
            name = attempt switch
            {
                1 => $"{sample} ({Path.GetFileName(inputs[input])})",
                2 => $"{sample} ({inputs[input]})",
                _ => $"{sample} ({inputs[input]} #{attempt - 1})",
            };
        }

        return name;
    }

    private bool TryClaim(string name, int input, string sample) =>
        owners.TryAdd(name, (input, sample)) || owners[name] == (input, sample);

    /// <summary>Labels files of one name with the fewest folders that differ, and with their extensions if need be.</summary>
    private void TellApart(int[] namesakes)
    {
        if (namesakes.Length == 1)
            return;
        string stem = fileLabels[namesakes[0]];
        string[][] paths = [.. namesakes.Select(i => inputs[i].Split(['/', Path.DirectorySeparatorChar]))];
        int maxFolders = paths.Max(path => path.Length) - 1;
        foreach (bool keepExtension in (bool[])[false, true])
        {
            for (int folders = 0; folders <= maxFolders; folders++)
            {
                string[] labels = Array.ConvertAll(paths, path =>
                    string.Join('/', path[..^1].TakeLast(folders).Append(keepExtension ? path[^1] : stem)));
                if (labels.Distinct().Count() < labels.Length)
                    continue;
                for (int i = 0; i < labels.Length; i++)
                    fileLabels[namesakes[i]] = labels[i];
                return;
            }
        }
    }

    private static string Without(string[] extensions, string name)
    {
        foreach (string extension in extensions)
        {
            if (name.Length > extension.Length && name.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
                return name[..^extension.Length];
        }

        return name;
    }
}
