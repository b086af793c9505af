using GeomFpop.Study.Experiments;

namespace GeomFpop.Study;

/// <summary>How one method's segmentations of the same signals compare with PELT's.</summary>
/// <param name="Method">The method.</param>
/// <param name="Columns">Of the signals.</param>
/// <param name="Rows">Of the signals.</param>
/// <param name="Signals">How many both solved.</param>
/// <param name="Identical">In how many the change points are the same.</param>
/// <param name="Changes">How many changes PELT found in them all.</param>
/// <param name="CostGap">The greatest difference in cost, as a share of PELT's.</param>
internal sealed record Comparison(string Method, int Columns, int Rows, int Signals, int Identical, int Changes, double CostGap);

/// <summary>All that a study's trials found.</summary>
internal sealed class Measurements
{
    private readonly DateTimeOffset run;
    private readonly Dictionary<CurveKey, Curve> curves;

    /// <param name="study">The study.</param>
    /// <param name="trials">Those that have a result.</param>
    /// <param name="run">When the job's latest run began.</param>
    public Measurements(StudyPlan study, IReadOnlyList<TrialResult> trials, DateTimeOffset run)
    {
        (Study, Trials, this.run) = (study, trials, run);
        curves = trials.GroupBy(trial => trial.Trial.Curve)
            .ToDictionary(same => same.Key, same => Curve.Of([.. same], same.Count(IsCached)));
        Comparisons = [.. Compare(trials.Where(trial => trial.Trial.Curve.Measure == Measure.Output))];
        TimedComparisons = [.. Compare(trials.Where(IsTimed))];
    }

    public StudyPlan Study { get; }

    public IReadOnlyList<TrialResult> Trials { get; }

    /// <summary>Of the experiment that is made for it.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>Of every timed search that PELT finished too.</summary>
    public IReadOnlyList<Comparison> TimedComparisons { get; }

    /// <summary>How many searches found other change points than PELT.</summary>
    public int Disagreements => Comparisons.Concat(TimedComparisons).Sum(one => one.Signals - one.Identical);

    /// <summary>What the user must be told if some timings are not from the latest run.</summary>
    public string? CacheNotice => Trials.Where(IsTimed).Where(IsCached).ToList() is [_, ..] old
        ? $"{old.Count:N0} of {Trials.Count(IsTimed):N0} timed trials come from the store: an earlier run of this job " +
            $"took them, from {old.Min(trial => trial.Taken).UtcDateTime:u} on. The column 'cached' marks them."
        : null;

    public static bool IsTimed(TrialResult trial) => trial.Trial.Curve.IsTimed;

    /// <summary>Whether an earlier run of the job measured it.</summary>
    public bool IsCached(TrialResult trial) => trial.Run != run;

    public Curve? Find(Measure measure, string method, int columns, int unchanged = 0) =>
        curves.GetValueOrDefault(new(measure, method, columns, unchanged));

    /// <summary>Those of an experiment's curves that were measured.</summary>
    public Curve[] Of(Experiment experiment, Measure? measure = null) =>
        [.. experiment.Curves.Where(key => key.Measure == (measure ?? key.Measure)).Select(curves.GetValueOrDefault)
            .OfType<Curve>()];

    /// <summary>The square of a method's candidates over PELT's candidates: the ratio of their comparisons in one step.</summary>
    public double SquareOverPelt(Curve counts, CurvePoint point) =>
        point.Values.Average(kept => kept * kept) / Find(Measure.Candidates, Rivals.Pelt, counts.Key.Columns)?.At(point.Rows)
            ?? double.NaN;

    private static IEnumerable<Comparison> Compare(IEnumerable<TrialResult> trials) =>
        from trial in trials
        from observation in trial.Observations
        where observation.Digest is not null
        let curve = trial.Trial.Curve
        group (curve.Method, Found: observation)
            by (curve.Measure, curve.Columns, curve.Unchanged, trial.Trial.Seed, observation.Rows, observation.Segments)
            into signal
        from pelt in signal.Where(search => search.Method == Rivals.Pelt)
        from other in signal.Where(search => search.Method != Rivals.Pelt)
        group (Pelt: pelt.Found, Other: other.Found) by (other.Method, signal.Key.Columns, signal.Key.Rows) into pairs
        orderby pairs.Key.Method, pairs.Key.Columns, pairs.Key.Rows
        select new Comparison(pairs.Key.Method, pairs.Key.Columns, pairs.Key.Rows, pairs.Count(),
            pairs.Count(pair => pair.Pelt.Digest == pair.Other.Digest), pairs.Sum(pair => pair.Pelt.Changes!.Value),
            pairs.Max(pair => Math.Abs(pair.Other.Cost!.Value / pair.Pelt.Cost!.Value - 1)));
}
