namespace GeomFpop.Study.Experiments;

/// <summary>How one method's segmentations of the same signals compare with PELT's.</summary>
/// <param name="Method">The method.</param>
/// <param name="Columns">How many columns the signals have.</param>
/// <param name="Rows">How many rows they have.</param>
/// <param name="Signals">How many signals both methods solved.</param>
/// <param name="Identical">In how many of them the change points are the same.</param>
/// <param name="Changes">How many changes PELT found in them all.</param>
/// <param name="CostGap">The greatest difference in cost, as a share of PELT's.</param>
internal sealed record PeltComparison(
    string Method, int Columns, int Rows, int Signals, int Identical, int Changes, double CostGap)
{
    /// <summary>Pairs each finished search with PELT's on the same signal, and sums the pairs by method and size.</summary>
    public static PeltComparison[] Of(IEnumerable<TrialResult> trials)
    {
        var searchesBySignal =
            from trial in trials
            from observation in trial.Observations
            where observation.Digest is not null
            let curve = trial.Trial.Curve
            group (curve.Method, Observation: observation)
                by (curve.Measure, curve.Columns, curve.Unchanged, trial.Trial.Seed, observation.Rows, observation.Segments);
        var pairsByMethodAndSize =
            from signal in searchesBySignal
            from pelt in signal.Where(search => search.Method == Rivals.Pelt)
            from other in signal.Where(search => search.Method != Rivals.Pelt)
            group (Pelt: pelt.Observation, Other: other.Observation) by (other.Method, signal.Key.Columns, signal.Key.Rows);
        return
        [
            .. from pairs in pairsByMethodAndSize
               orderby pairs.Key.Method, pairs.Key.Columns, pairs.Key.Rows
               select new PeltComparison(
                   pairs.Key.Method, pairs.Key.Columns, pairs.Key.Rows,
                   Signals: pairs.Count(),
                   Identical: pairs.Count(pair => pair.Pelt.Digest == pair.Other.Digest),
                   Changes: pairs.Sum(pair => pair.Pelt.Changes!.Value),
                   CostGap: pairs.Max(pair => Math.Abs(pair.Other.Cost!.Value / pair.Pelt.Cost!.Value - 1))),
        ];
    }
}
