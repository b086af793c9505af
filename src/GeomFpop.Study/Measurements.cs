using GeomFpop.Study.Experiments;

namespace GeomFpop.Study;

/// <summary>The results of a study's trials, gathered into curves and into comparisons with PELT.</summary>
internal sealed class Measurements
{
    private readonly DateTimeOffset latestRun;
    private readonly Dictionary<CurveKey, Curve> curves;

    /// <param name="study">The study.</param>
    /// <param name="trials">The trials that have a result.</param>
    /// <param name="latestRun">When the job's latest run began.</param>
    public Measurements(StudyPlan study, IReadOnlyList<TrialResult> trials, DateTimeOffset latestRun)
    {
        this.latestRun = latestRun;
        Study = study;
        Trials = trials;
        TimedTrials = [.. trials.Where(trial => trial.Trial.Curve.IsTimed)];
        curves = trials.GroupBy(trial => trial.Trial.Curve)
            .ToDictionary(group => group.Key, group => Curve.Of([.. group], group.Count(IsCached)));
        Comparisons = PeltComparison.Of(trials.Where(trial => trial.Trial.Curve.Measure == Measure.Output));
        TimedComparisons = PeltComparison.Of(TimedTrials);
    }

    public StudyPlan Study { get; }

    public IReadOnlyList<TrialResult> Trials { get; }

    public IReadOnlyList<TrialResult> TimedTrials { get; }

    /// <summary>The comparisons of <see cref="Experiment.Agreement"/>.</summary>
    public IReadOnlyList<PeltComparison> Comparisons { get; }

    /// <summary>The comparisons of every timed search that PELT finished too.</summary>
    public IReadOnlyList<PeltComparison> TimedComparisons { get; }

    /// <summary>How many searches were compared with PELT.</summary>
    public int ComparedSearches => Comparisons.Concat(TimedComparisons).Sum(comparison => comparison.Signals);

    /// <summary>How many searches found other change points than PELT.</summary>
    public int Disagreements => ComparedSearches - Comparisons.Concat(TimedComparisons).Sum(comparison => comparison.Identical);

    /// <summary>A message for the user if some timings are not from the latest run, and otherwise null.</summary>
    public string? CacheNotice
    {
        get
        {
            TrialResult[] cached = [.. TimedTrials.Where(IsCached)];
            if (cached.Length == 0)
                return null;
            return $"{cached.Length:N0} of {TimedTrials.Count:N0} timed trials come from the store: an earlier run of this job " +
                $"took them, from {cached.Min(trial => trial.Taken).UtcDateTime:u} on. The column 'cached' marks them.";
        }
    }

    /// <summary>Whether an earlier run of the job measured a trial.</summary>
    public bool IsCached(TrialResult trial) => trial.Run != latestRun;

    /// <summary>How many of an experiment's timed trials an earlier run of the job measured.</summary>
    public int CachedTimings(Experiment experiment) =>
        CurvesOf(experiment).Where(curve => curve.Key.IsTimed).Sum(curve => curve.Cached);

    public Curve? Find(Measure measure, string method, int columns) => curves.GetValueOrDefault(new(measure, method, columns));

    /// <summary>Those of an experiment's curves that were measured.</summary>
    public Curve[] CurvesOf(Experiment experiment) => [.. experiment.Curves.Select(curves.GetValueOrDefault).OfType<Curve>()];

    public Curve[] CurvesOf(Experiment experiment, Measure measure) =>
        Array.FindAll(CurvesOf(experiment), curve => curve.Key.Measure == measure);

    /// <summary>A method's curves, by rising number of columns.</summary>
    public Curve[] CurvesOf(Measure measure, string method) =>
        [.. Experiment.Dimensions.Select(columns => Find(measure, method, columns)).OfType<Curve>()];

    /// <summary>The square of a method's candidates over PELT's candidates: the ratio of their comparisons in one step.</summary>
    public double SquareOverPelt(Curve counts, CurvePoint point)
    {
        Curve? pelt = Find(Measure.Candidates, Rivals.Pelt, counts.Key.Columns);
        return pelt is null ? double.NaN : point.Values.Average(kept => kept * kept) / pelt.MeanAt(point.Rows);
    }
}
