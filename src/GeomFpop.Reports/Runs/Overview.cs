using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>Gathers the report's first section: what was run, on what, how long it took, and what failed and why.</summary>
internal sealed class Overview(Analysis analysis, Choices choices)
{
    private const int MostLines = 500;
    private const int LongestLine = 1000;
    private const string ErrorPrefix = "error: ";

    private readonly List<string> errors = [];
    private readonly List<string> notes = [];
    private long errorCount;
    private long noteCount;
    private bool hasWarnings;
    private long samples;
    private long series;
    private long rows;
    private long changes;

    public bool HasResults => series > 0;

    public static string Title(RunFacts run)
    {
        string firstFile = Path.GetFileName(run.Inputs[0].Name);
        if (run.Inputs.Count == 1)
            return firstFile;

        // A folder's name of one or two characters, such as "." or "..", would say nothing.
        string?[] folders = [.. run.Inputs.Select(input => Path.GetDirectoryName(input.Name)).Distinct()];
        if (folders.Length == 1 && Path.GetFileName(folders[0]) is { Length: > 2 } folder)
            return $"{folder} ({run.Inputs.Count:N0} files)";
        return $"{firstFile} and {run.Inputs.Count - 1:N0} more";
    }

    public static string Subtitle(RunFacts run) =>
        $"{(run.Job is null ? "Segmented" : $"Job {run.Job.Id}, started")} "
        + $"on {run.Started.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC by geomfpop {run.Program}";

    public void AddMessage(string line)
    {
        if (line.StartsWith(ErrorPrefix, StringComparison.Ordinal))
        {
            errorCount++;
            AddIfRoom(errors, line[ErrorPrefix.Length..]);
        }
        else
        {
            noteCount++;
            hasWarnings |= line.StartsWith("warning: ", StringComparison.Ordinal);
            AddIfRoom(notes, line);
        }
    }

    public void Add(SolvedSample sample)
    {
        samples++;
        series += sample.Series.Count;
        rows += sample.Series.Sum(one => (long)one.Featured.Rows);
        changes += sample.Series.Sum(one => (long)one.Featured.Changes);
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
            new Facts([.. Settings(), .. WhereItRan(run.Job)]),
        ];
        if (run.Job is { IsComplete: false } job)
        {
            blocks.Add(WhyIncomplete(job));
            foreach (string message in job.Tally.Messages)
                AddMessage(ErrorPrefix + message);
        }

        if (errorCount > 0)
            blocks.Add(new Listing($"What failed ({errorCount:N0})", WithCountOfRest(errors, errorCount), Tone.Error));
        if (leftOut.Count > 0)
            blocks.Add(new Paragraph(string.Join(' ', leftOut), Tone.Warning));
        if (noteCount > 0)
        {
            Tone tone = hasWarnings ? Tone.Warning : Tone.Plain;
            blocks.Add(new Listing($"Notes and warnings ({noteCount:N0})", WithCountOfRest(notes, noteCount), tone));
        }

        blocks.Add(new Listing(
            $"Inputs ({run.Inputs.Count:N0}, {Words.Size(run.Inputs.Sum(input => Math.Max(0, input.Length)))})",
            WithCountOfRest([.. run.Inputs.Take(MostLines).Select(input => Shortened(input.Name))], run.Inputs.Count)));
        return new Section("Overview", blocks);
    }

    private static string Shortened(string line) => line.Length > LongestLine ? line[..LongestLine] + "…" : line;

    private static void AddIfRoom(List<string> lines, string line)
    {
        if (lines.Count < MostLines)
            lines.Add(Shortened(line));
    }

    private static Paragraph WhyIncomplete(JobStatus job)
    {
        if (job.IsActive)
            return new Paragraph("The job has not ended, so there are no results to show yet.", Tone.Warning);
        string ending = job.Problem is null ? "was cancelled." : $"failed: {job.Problem}";
        return new Paragraph($"The job {ending} 'geomfpop resume {job.Id}' goes on from what it finished.", Tone.Error);
    }

    private static List<string> WithCountOfRest(List<string> lines, long all) =>
        all > lines.Count ? [.. lines, $"… and {all - lines.Count:N0} more"] : lines;

    private static IEnumerable<Fact> WhereItRan(JobStatus? job) => job is null ? [] :
    [
        new("Ran", job.Cluster is null ? "in one process" : $"on cluster {job.Cluster}"),
        new("Units of work", $"{job.Units.Done:N0} of {job.Units.Total:N0} done, {job.Units.Cached:N0} from the cache"),
    ];

    private Fact State(JobStatus? job)
    {
        if (job is { IsComplete: false })
            return new("State", job.StateName, job.IsActive ? Tone.Warning : Tone.Error);
        if (!HasResults)
            return new("State", "failed", Tone.Error);
        return errorCount > 0 ? new("State", "partial", Tone.Warning) : new("State", "succeeded", Tone.Good);
    }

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
