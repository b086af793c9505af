using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;

namespace GeomFpop.Cli.Terminal;

/// <summary>What <c>status</c> and <c>submit --dry-run</c> print.</summary>
internal static class JobReport
{
    private const long KiB = 1 << 10;
    private const long MiB = 1 << 20;
    private const long GiB = 1 << 30;

    public static string Units(JobStatus status) =>
        $"{status.Units.Done:N0} of {status.Units.Total:N0} units done ({status.Units.Cached:N0} cached)" +
        (status.Units.Failed == 0 ? "" : $", {status.Units.Failed:N0} with failures");

    /// <summary>Where a job runs, in words that can follow "running".</summary>
    public static string Place(JobStatus status) => status switch
    {
        { Cluster: { } cluster } => $"in cluster '{cluster}'",
        { Owner: { } owner } => $"in process {owner.Process} on {owner.Machine}",
        _ => "nowhere",
    };

    /// <summary>The warning for an active job whose status has not been written for a long time.</summary>
    public static string StaleWarning(JobStatus status) =>
        $"no silo has reported on job {status.Id} since {status.Updated.UtcDateTime:u}. " +
            $"It goes on when one is running {Place(status)}.";

    public static string Size(long bytes) => bytes switch
    {
        < KiB => $"{bytes} B",
        < MiB => $"{(double)bytes / KiB:F0} KiB",
        < GiB => $"{(double)bytes / MiB:F1} MiB",
        _ => $"{(double)bytes / GiB:N1} GiB",
    };

    public static void WriteList(Stream stream, IEnumerable<JobStatus> jobs)
    {
        using var table = TableWriter.Create(stream, StandardOutput.IsTerminal ? OutputFormat.Table : OutputFormat.Tsv,
            ["id", "state", "units", "done", "cached", "failed", "cluster", "seconds", "schedule", "inputs"]);
        foreach (JobStatus job in jobs)
        {
            (int total, int done, int cached, int failed) = job.Units;
            table.Write(job.Id, job.StateName, total, done, cached, failed, job.Cluster ?? "",
                Math.Round((job.Updated - job.Started).TotalSeconds, 1), job.Summary?.Schedule ?? "", job.Summary?.Inputs ?? "");
        }

        table.Complete();
    }

    public static void WriteText(Stream stream, JobRecord job, JobStatus status)
    {
        using StreamWriter text = TableWriter.OpenText(stream);
        Line("job", job.Id);
        Line("state", status.StateName);
        Line("problem", status.Problem);
        Line("warning", CurrentWarning(status));
        Line("where", Place(status));
        Line("schedule", job.Schedule);
        Line("submitted", $"{job.Submitted.UtcDateTime:u} by geomfpop {job.Program}, seed {job.Seed}");
        Line("time", Duration((status.Updated - status.Started).TotalSeconds));
        Line("inputs", job.IsStudy
            ? "none: it is a study"
            : $"{job.Describe(0, job.Inputs.Count)}, {Size(job.Inputs.Sum(input => input.Length))}");
        Line("spec", job.Spec);
        Line("units", Units(status));
        foreach (SiloProgress silo in status.Silos)
            Line("silo", $"{silo.Name}: {silo.Done:N0} done, {silo.Running:N0} running");
        foreach (string message in status.Tally.Messages)
            Line("failure", message);
        if (status.Tally.Messages.Count == Tally.MostMessages)
            Line("failure", $"there may be more. 'geomfpop results {job.Id}' shows them all.");

        void Line(string name, string? value)
        {
            if (value is not null)
                text.WriteLine($"{name,-10} {WithoutControlCharacters(value)}");
        }
    }

    public static void WritePreview(Stream stream, JobRecord job, Analysis analysis, JobPreview preview)
    {
        string pieces = analysis.Settings.Any(setting => setting.ContinuesRange) ? ", counting each piece of a range" : "";
        long outcomes = preview.Series * analysis.Settings.Count;
        using StreamWriter text = TableWriter.OpenText(stream);
        text.WriteLine($"inputs     {job.Inputs.Count:N0} ({Size(job.Inputs.Sum(input => input.Length))}), " +
            $"{preview.StoredInputs:N0} already stored");
        text.WriteLine($"series     {preview.Series:N0} ({preview.Rows:N0} rows)");
        text.WriteLine($"settings   {analysis.Settings.Count:N0}{pieces}");
        text.WriteLine($"results    {outcomes:N0}: {preview.StoredOutcomes:N0} already stored, " +
            $"{outcomes - preview.StoredOutcomes:N0} to compute");
        text.WriteLine($"units      {job.Parts.Count:N0} to read, about {preview.Units:N0} to solve");
        text.WriteLine(
            $"expected   {Duration(preview.Seconds)} of solving on one thread, {Size(preview.Memory)} for the largest unit");
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{seconds:F1} s",
        < 7200 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:N1} h",
    };

    /// <summary>Messages quote users' files, whose control characters must not reach the terminal.</summary>
    public static string WithoutControlCharacters(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? '\uFFFD' : character));

    private static string? CurrentWarning(JobStatus status)
    {
        if (status.IsStale(DateTimeOffset.UtcNow))
            return StaleWarning(status);
        return status.IsActive ? status.Warning : null;
    }
}
