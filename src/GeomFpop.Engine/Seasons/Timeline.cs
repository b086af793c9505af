using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Seasons;

/// <summary>Where a series' rows lie, in steps from the first. A step is the usual gap between two rows.</summary>
internal sealed class Timeline
{
    private const int SampledGaps = 10_000;

    /// <summary>It is empty where rows are counted.</summary>
    private readonly ReadOnlyMemory<double> positions;

    private Timeline(int rows, ReadOnlyMemory<double> positions, double step)
    {
        this.positions = positions;
        Step = step;
        Length = positions.IsEmpty ? rows : (positions.Span[^1] - positions.Span[0]) / step + 1;
    }

    /// <summary>One step in the positions' unit, or 1 where rows are counted.</summary>
    public double Step { get; }

    /// <summary>The steps from the start of the first row to the end of the last.</summary>
    public double Length { get; }

    public static Timeline OfRows(Series series) => new(series.Length, default, step: 1);

    /// <summary>Gives null unless the series has positions that rise, and never fall.</summary>
    public static Timeline? OfPositions(Series series)
    {
        ReadOnlySpan<double> positions = series.Inputs.Positions.Span;
        int stride = positions.Length / SampledGaps + 1, rises = 0;
        List<double> gaps = [];
        for (int row = 1; row < positions.Length; row++)
        {
            double gap = positions[row] - positions[row - 1];
            if (!(gap >= 0 && double.IsFinite(gap)))
                return null;
            if (gap > 0 && rises++ % stride == 0)
                gaps.Add(gap);
        }

        gaps.Sort();
        return gaps.Count == 0 ? null : new(series.Length, series.Inputs.Positions, gaps[gaps.Count / 2]);
    }

    /// <summary>The timeline that a distance is measured on, and the steps that the distance takes.</summary>
    /// <exception cref="SeriesException">The series lacks the times or the positions.</exception>
    public static (Timeline Timeline, double Steps) Measure(Series series, Distance distance)
    {
        if (distance.Unit == DistanceUnit.Rows)
            return (OfRows(series), distance.Size);
        double? unit = distance.Unit == DistanceUnit.Time ? series.Inputs.MillisecondsPerPosition : 1;
        if (unit is not null && OfPositions(series) is { } timeline)
            return (timeline, distance.Size / unit.Value / timeline.Step);
        string needed = distance.Unit == DistanceUnit.Time ? "dates or times" : "positions";
        throw new SeriesException($"{distance} needs {needed} that rise, and this series has none. "
            + "Give a number of rows, or name their column with --position.");
    }

    /// <summary>The rows that a distance usually holds, rounded up.</summary>
    /// <exception cref="SeriesException">The series lacks the times or the positions.</exception>
    public static int RowsIn(Series series, Distance distance) =>
        (int)Math.Clamp(Math.Ceiling(Measure(series, distance).Steps - 1e-6), 1, int.MaxValue);

    /// <summary>The steps from the first row to another.</summary>
    [MethodImpl(Hot.Inline)]
    public double At(int row) => positions.IsEmpty ? row : (positions.Span[row] - positions.Span[0]) / Step;

    /// <summary>How far the most unusual gap is from one step, in steps.</summary>
    [MethodImpl(Hot.Loop)]
    public double Unevenness()
    {
        ReadOnlySpan<double> places = positions.Span;
        double most = 0;
        for (int row = 1; row < places.Length; row++)
            most = Branchless.Max(most, Math.Abs(places[row] - places[row - 1] - Step));
        return most / Step;
    }
}
