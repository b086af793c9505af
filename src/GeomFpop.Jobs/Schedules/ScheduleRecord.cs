using System.Text.Json.Serialization;
using Cronos;
using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;

namespace GeomFpop.Jobs.Schedules;

/// <summary>One of a schedule's inputs. Exactly one of its fields is set.</summary>
/// <param name="File">A file that was uploaded when the schedule was added.</param>
/// <param name="Prefix">A blob prefix that each run lists anew.</param>
/// <param name="LivePath">The full path of a file, folder or glob that each run reads on its silo.</param>
internal sealed record ScheduleInput(JobInput? File, string? Prefix, string? LivePath = null);

/// <summary>What a schedule writes after each run.</summary>
/// <param name="Files">By the option that asks for it, each file's <c>blob://</c> name or full path.</param>
/// <param name="Options">The text of the other options that say how results are written.</param>
/// <param name="Regions">The file of <c>--regions</c>, which was uploaded when the schedule was added.</param>
internal sealed record ScheduleOutputs(
    IReadOnlyDictionary<string, string> Files, IReadOnlyDictionary<string, string> Options, JobInput? Regions = null);

/// <summary>A recurring job, and the rule for when it runs. Only clients write it.</summary>
/// <param name="Name">The schedule's name.</param>
/// <param name="Cluster">The cluster that runs it.</param>
/// <param name="Cron">Five fields, or six with seconds first.</param>
/// <param name="TimeZone">The zone that they are read in.</param>
/// <param name="Spec">An <see cref="AnalysisSpec"/>, as JSON.</param>
/// <param name="Inputs">In the order of the output.</param>
/// <param name="Since">When it was added or last resumed. Due times before this are never caught up.</param>
/// <param name="Paused">Whether due times are passed over.</param>
internal sealed record ScheduleRecord(
    string Name, string Cluster, string Cron, string TimeZone, string Spec, IReadOnlyList<ScheduleInput> Inputs,
    DateTimeOffset Since, bool Paused = false)
{
    /// <inheritdoc cref="JobRecord.Kind"/>
    public string? Kind { get; init; }

    /// <summary>Null if nothing is written.</summary>
    public ScheduleOutputs? Outputs { get; init; }

    /// <summary>How many runs are kept. Null keeps all.</summary>
    public int? Keep { get; init; }

    /// <summary>How many seconds a live file must stand unchanged before it is read.</summary>
    public int? SettleSeconds { get; init; }

    /// <summary>
    /// The first due time after an instant. A time that the clocks skip is due when they have jumped, and one that they repeat
    /// is due once.
    /// </summary>
    /// <exception cref="UsageException">The expression or the zone is wrong.</exception>
    public static DateTimeOffset? Next(string cron, string timeZone, DateTimeOffset after)
    {
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(timeZone, out TimeZoneInfo? zone))
            throw new UsageException(
                $"--timezone {UserText.Quote(timeZone)} is not known here. Give a name such as Europe/Paris or UTC.");
        try
        {
            const int fieldsWithSeconds = 6;
            bool hasSeconds = cron.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == fieldsWithSeconds;
            return CronExpression.Parse(cron, hasSeconds ? CronFormat.IncludeSeconds : CronFormat.Standard)
                .GetNextOccurrence(after, zone);
        }
        catch (Exception error) when (error is CronFormatException or ArgumentException or MissingSeedException)
        {
            throw new UsageException($"--cron {UserText.Quote(cron)}: {error.Message} " +
                "Give minute, hour, day, month and weekday, in quotes, as in '30 2 * * MON-FRI'.");
        }
    }

    public IEnumerable<JobInput> Files() => Inputs.Select(input => input.File).Append(Outputs?.Regions).OfType<JobInput>();

    /// <summary>The earliest due time that no run has served. It lies in the past after downtime.</summary>
    public DateTimeOffset? NextDue(ScheduleRuns runs) =>
        Paused ? null : Next(Cron, TimeZone, runs.Served > Since ? runs.Served : Since);

    /// <summary>Writes an instant in the schedule's time zone.</summary>
    public string Local(DateTimeOffset? time) =>
        time is null ? "never" : $"{TimeZoneInfo.ConvertTimeBySystemTimeZoneId(time.Value, TimeZone):yyyy-MM-dd HH:mm:ss zzz}";

    /// <summary>The run to start now, if any. One run serves every due time up to now, so downtime is caught up once.</summary>
    /// <param name="now">The time.</param>
    /// <param name="runs">The runs so far.</param>
    /// <param name="requested">The id of a job that a user has asked for out of turn, if it has not been started.</param>
    public ScheduleRun? RunAt(DateTimeOffset now, ScheduleRuns runs, string? requested)
    {
        // The id depends on the due time alone, so even two grains at once would start one job between them.
        ScheduleRun? dueRun =
            NextDue(runs) is { } due && due <= now ? new(JobId.Create(due, StoreLayout.Key(Name)), now, due) : null;

        // The earlier id goes first, so that the order of a schedule's jobs is the order in which they ran.
        bool isRequestFirst = requested is not null && (dueRun is null || string.CompareOrdinal(requested, dueRun.Job) < 0);
        return isRequestFirst ? new(requested!, now, Due: null) : dueRun;
    }
}

/// <summary>One run of a schedule.</summary>
/// <param name="Job">Its job's id.</param>
/// <param name="Started">When it was decided on.</param>
/// <param name="Due">The first due time that it serves; null if a user asked for it.</param>
/// <param name="Launched">Whether the attempt to start the job has ended, with or without success.</param>
/// <param name="Problem">Why there is no job, or why its outputs were not written.</param>
internal sealed record ScheduleRun(
    string Job, DateTimeOffset Started, DateTimeOffset? Due, bool Launched = false, string? Problem = null)
{
    /// <summary>Whether its job has ended, and its outputs have been written or given up.</summary>
    public bool Finished { get; init; }

    /// <summary>How often a silo has begun to write its outputs.</summary>
    public int Deliveries { get; init; }

    /// <summary>What a user should know of it, such as that files were left for the next run.</summary>
    public string? Note { get; init; }

    [JsonIgnore]
    public bool IsOver => Finished || Problem is not null;
}

/// <summary>A schedule's latest runs, oldest first. Only its grain writes this.</summary>
/// <param name="Recent">The last <see cref="Kept"/> runs at most.</param>
/// <param name="Served">Every due time up to this has had its run.</param>
/// <param name="Answered">The last request that has had its run.</param>
internal sealed record ScheduleRuns(IReadOnlyList<ScheduleRun> Recent, DateTimeOffset Served, string? Answered = null)
{
    public const int Kept = 20;

    public static ScheduleRuns None { get; } = new([], default);

    /// <summary>When a run last succeeded and wrote its outputs.</summary>
    public DateTimeOffset? LastSuccess { get; init; }

    [JsonIgnore]
    public ScheduleRun? Last => Recent.Count == 0 ? null : Recent[^1];

    public ScheduleRuns Add(ScheduleRun run)
    {
        ScheduleRuns added = this with { Recent = [.. Recent.TakeLast(Kept - 1), run] };
        bool wasRequested = run.Due is null;
        return wasRequested ? added with { Answered = run.Job } : added with { Served = run.Started };
    }

    public ScheduleRuns WithLast(ScheduleRun run) => this with { Recent = [.. Recent.SkipLast(1), run] };
}
