using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>What is known of a run besides its results.</summary>
/// <param name="Inputs">Each one's name, and its size in bytes or 0 if that is not known.</param>
/// <param name="Started">When the work began.</param>
/// <param name="Took">How long it took.</param>
/// <param name="Program">The version of the program that did it.</param>
internal sealed record RunFacts(
    IReadOnlyList<(string Name, long Length)> Inputs, DateTimeOffset Started, TimeSpan Took, string Program)
{
    /// <summary>Null for a run without a store.</summary>
    public JobStatus? Job { get; init; }

    public static RunFacts Of(IEnumerable<InputSource> inputs, DateTimeOffset started) => new(
        [.. inputs.Select(input => (input.Name, input.Length))], started, DateTimeOffset.UtcNow - started,
        JobRecord.ProgramVersion);

    public static RunFacts Of(JobRecord job, JobStatus status) =>
        new([.. job.Inputs.Select(input => (input.Name, input.Length))], status.Started, status.Updated - status.Started,
            job.Program)
        {
            Job = status,
        };
}

/// <summary>Gathers the report's first section: what was run, on what, how long it took, and what failed and why.</summary>
internal sealed class Overview(Analysis analysis, Choices choices)
{
    private const int MostLines = 500;
    private const int LongestLine = 1000;
    private const string ErrorPrefix = "error: ";

    private readonly List<string> errors = [];
    private readonly List<string> notes = [];
    private long failed;
    private long noted;
    private bool isWarned;
    private long samples;
    private long series;
    private long rows;
    private long changes;

    public bool HasResults => series > 0;

    public static string Title(RunFacts run) => run.Inputs.Count == 1
        ? Path.GetFileName(run.Inputs[0].Name)
        : run.Inputs.Select(input => Path.GetDirectoryName(input.Name)).Distinct().ToArray() is [var folder]
            && Path.GetFileName(folder) is { Length: > 2 } name
            ? $"{name} ({run.Inputs.Count:N0} files)"
            : $"{Path.GetFileName(run.Inputs[0].Name)} and {run.Inputs.Count - 1:N0} more";

    public static string Subtitle(RunFacts run) =>
        $"{(run.Job is null ? "Segmented" : $"Job {run.Job.Id}, started")} "
        + $"on {run.Started.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC by geomfpop {run.Program}";

    public void Hear(string line)
    {
        bool isError = line.StartsWith(ErrorPrefix, StringComparison.Ordinal);
        failed += isError ? 1 : 0;
        noted += isError ? 0 : 1;
        isWarned |= line.StartsWith("warning: ", StringComparison.Ordinal);
        if ((isError ? errors : notes) is { Count: < MostLines } lines)
            lines.Add(Shortened(isError ? line[ErrorPrefix.Length..] : line));
    }

    public void Add(SolvedSample sample)
    {
        (samples, this.series) = (samples + 1, this.series + sample.Series.Count);
        rows += sample.Series.Sum(series => (long)series.Featured.Rows);
        changes += sample.Series.Sum(series => (long)series.Featured.Changes);
    }

    public Section Build(RunFacts run, IReadOnlyList<string> leftOut)
    {
        List<Block> blocks =
        [
            new Tiles(
            [
                State(run.Job), new("Samples", $"{samples:N0}"), new("Series", $"{series:N0}"), new("Rows", $"{rows:N0}"),
                new(choices.HasSlider ? $"Changes at {choices.FeaturedPenalty ?? $"{choices.Featured.At} a series"}" : "Changes",
                    $"{changes:N0}"),
                new("Time", Words.Duration(run.Took)),
            ]),
            new Facts([.. Settings(), .. Place(run.Job)]),
        ];
        if (run.Job is { IsComplete: false } job)
        {
            blocks.Add(new Paragraph(job.IsActive ? "The job has not ended, so there are no results to show yet."
                : $"The job {(job.Problem is null ? "was cancelled." : $"failed: {job.Problem}")} "
                    + $"'geomfpop resume {job.Id}' goes on from what it finished.", job.IsActive ? Tone.Warning : Tone.Error));
            foreach (string message in job.Tally.Messages)
                Hear(ErrorPrefix + message);
        }

        if (failed > 0)
            blocks.Add(new Listing($"What failed ({failed:N0})", Ended(errors, failed), Tone.Error));
        if (leftOut.Count > 0)
            blocks.Add(new Paragraph(string.Join(' ', leftOut), Tone.Warning));
        if (noted > 0)
            blocks.Add(new Listing($"Notes and warnings ({noted:N0})", Ended(notes, noted), isWarned ? Tone.Warning : Tone.Plain));
        blocks.Add(new Listing(
            $"Inputs ({run.Inputs.Count:N0}, {Words.Size(run.Inputs.Sum(input => Math.Max(0, input.Length)))})",
            Ended([.. run.Inputs.Take(MostLines).Select(input => Shortened(input.Name))], run.Inputs.Count)));
        return new Section("Overview", blocks);
    }

    private static string Shortened(string line) => line.Length > LongestLine ? line[..LongestLine] + "…" : line;

    private static List<string> Ended(List<string> lines, long all) =>
        all > lines.Count ? [.. lines, $"… and {all - lines.Count:N0} more"] : lines;

    private static IEnumerable<Fact> Place(JobStatus? job) => job is null ? [] :
    [
        new("Ran", job.Cluster is null ? "in one process" : $"on cluster {job.Cluster}"),
        new("Units of work", $"{job.Units.Done:N0} of {job.Units.Total:N0} done, {job.Units.Cached:N0} from the cache"),
    ];

    private Fact State(JobStatus? job) =>
        job is { IsComplete: false } ? new("State", job.StateName, job.IsActive ? Tone.Warning : Tone.Error)
        : !HasResults ? new("State", "failed", Tone.Error)
        : failed > 0 ? new("State", "partial", Tone.Warning)
        : new("State", "succeeded", Tone.Good);

    private IEnumerable<Fact> Settings()
    {
        // The options that matter most to a reader come first. The rest follow in the table's order.
        SolvingOption[] leading =
            [SolvingOptions.Penalty, SolvingOptions.Changes, SolvingOptions.Model, SolvingOptions.Method, SolvingOptions.Noise];
        foreach (SolvingOption option in leading.Union(SolvingOptions.Rows))
        {
            string? text = option.Reported is null ? analysis.Spec.TextOf(option) : option.Reported(analysis);
            if (option.Label is not null && !string.IsNullOrEmpty(text))
                yield return new Fact(option.Label, Shortened(text));
        }

        string reading = string.Join("; ", ReadingSettings());
        if (reading.Length > 0)
            yield return new Fact("Reading", Shortened(reading));
    }

    private IEnumerable<string> ReadingSettings()
    {
        foreach (ReadingOption option in AnalysisJson.ReadingRows)
        {
            if (option.NonDefaultText(analysis.Read) is { } text)
                yield return option.Get(analysis.Read) is true ? option.Field : $"{option.Field}: {text}";
        }
    }
}
