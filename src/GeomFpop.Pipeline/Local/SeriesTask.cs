using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Local;

/// <summary>One series under one setting.</summary>
/// <param name="Series">The series.</param>
/// <param name="Setting">The setting.</param>
/// <param name="Refusal">What the pieces of one range share, if the setting is a piece of a range that may be too large.</param>
internal readonly record struct SeriesTask(SeriesSolver Series, Setting Setting, RangeRefusal? Refusal)
{
    public Outcome Solve(Action<double>? progress, CancellationToken cancellation) => Refusal is null
        ? Series.Solve(Setting, progress, cancellation)
        : Refusal.Solve(Series, Setting, progress, cancellation) ?? Outcome.Skipped;
}
