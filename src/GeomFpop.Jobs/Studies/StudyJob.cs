using GeomFpop.Engine;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Study;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Jobs.Studies;

/// <summary>
/// Runs a study as a job. It has no inputs, and each unit is a trial. Its results are stored with the job and are not shared,
/// so a new job always measures anew, and only a resumed job finds timings in the store.
/// </summary>
internal static class StudyJob
{
    public const string Kind = "study";

    private static string SolveKey => $"engine={Segmenter.ResultVersion};study={StudyPlan.PlanVersion}";

    /// <summary>Makes a job that has no id yet.</summary>
    public static JobRecord Draft(StudyPlan study, DateTimeOffset now) => new(
        Id: "", now, JobRecord.ProgramVersion, study.Spec.ToJson(), study.Seed, ReadKey: "", SolveKey, Join: false,
        Inputs: [], Parts: [])
    {
        Kind = Kind,
    };

    /// <exception cref="UsageException">This program must not compute for the job.</exception>
    public static StudyPlan Validate(JobRecord job) => job.SolveKey == SolveKey
        ? new(StudySpec.FromJson(job.Spec))
        : throw new UsageException($"the study was made by geomfpop {job.Program}, whose trials differ from those of this one " +
            $"({JobRecord.ProgramVersion}). Use one version for clients and silos, and run the study again.");

    public static IReadOnlyList<UnitSummary> Units(StudyPlan study) =>
    [
        .. from index in Enumerable.Range(0, study.TrialCount)
           let trial = study.TrialAt(index)
           let expected = study.Expect(trial.Curve)
           select new UnitSummary(new(index), $"{trial}", expected.Seconds, expected.Bytes),
    ];

    /// <summary>Runs one trial, unless an earlier try or an earlier run of the job has stored it.</summary>
    public static UnitReport Run(IStore store, JobRecord job, UnitId unit, CancellationToken token)
    {
        StudyPlan study = Validate(job);
        string name = StoreLayout.Trial(job.Id, unit.Part);
        var report = new UnitReport(unit, UnitEnd.Finished) { Tally = Tally.Of(1, []) };
        if (store.LoadOrDiscardAsync<TrialResult>(name, token).Await() is not null)
            return report with { Cached = true };

        DateTimeOffset run = new JobStore(store).StatusAsync(job.Id, token).Await().Started;
        TrialResult result = new TrialRunner(study, study.TrialAt(unit.Part), token).Run() with { Run = run };
        store.CreateAsync(name, result, token).Await();
        return report with { Points = result.Observations.Where(one => one.Digest is not null).Sum(one => (long)one.Rows) };
    }

    /// <summary>
    /// Reads what a finished job measured. A lost trial is not measured again here, since this may be another machine.
    /// </summary>
    public static async Task<StudyRun> LoadAsync(IStore store, JobRecord job, JobStatus status, CancellationToken token)
    {
        TrialResult?[] trials = await Enumerable.Range(0, status.Units.Total).ToList()
            .EachAsync(index => store.LoadOrDiscardAsync<TrialResult>(StoreLayout.Trial(job.Id, index), token));
        int lost = trials.Index()
            .Count(entry => entry.Item is null && status.SetAside.All(unit => unit.Unit.Part != entry.Index));
        List<string> failures = [.. status.SetAside.Select(unit => unit.Message)];
        if (lost > 0)
            failures.Add($"{lost:N0} of the stored trials are damaged or gone. 'geomfpop resume {job.Id}' measures them again.");
        var study = new StudyPlan(StudySpec.FromJson(job.Spec));
        return new(job, status, new(study, [.. trials.OfType<TrialResult>()], status.Started), failures);
    }
}

/// <summary>A finished study job, what it measured, and a message for whatever is missing from that.</summary>
internal sealed record StudyRun(JobRecord Job, JobStatus Status, Measurements Found, IReadOnlyList<string> Failures);
