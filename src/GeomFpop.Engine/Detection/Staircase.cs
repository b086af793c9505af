using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Detection;

/// <summary>Measures how much a fit of levels looks like a staircase that stands in for sloping lines.</summary>
internal struct Staircase
{
    /// <summary>Across a true step, a line gains at most three quarters of what the two levels do.</summary>
    private const double ShareOfARamp = 0.85;

    private double slopeGain;
    private int segments;

    /// <summary>The changes at which one line through both segments gains nearly as much as their two levels do.</summary>
    private int ramps;
    private double lastMean;
    private double lastMoment;
    private double lastRows;

    /// <summary>Whether a good share of the changes are ramps.</summary>
    public readonly bool HasRamps => ramps > 0 && 3 * ramps >= segments - 1;

    /// <summary>Whether the segments have more slope than noise of this variance would give them.</summary>
    public readonly bool HasSlopes(double variance) => slopeGain > variance * (segments + 4 * Math.Sqrt(2.0 * segments));

    /// <summary>Takes the next segment. A missing value counts as lying on the mean.</summary>
    /// <param name="values">The segment's values.</param>
    /// <param name="mean">Their mean.</param>
    /// <param name="perUnit">What a distance is multiplied by, to keep its square in range.</param>
    [MethodImpl(Hot.Loop)]
    public void Add(ReadOnlySpan<double> values, double mean, double perUnit)
    {
        double rows = values.Length, moment = 0;
        for (int i = 0; i < values.Length; i++)
            moment += (i - (rows - 1) / 2) * Branchless.OrZero((values[i] - mean) * perUnit);
        slopeGain += GainOfALine(moment, rows);
        if (segments++ > 0)
        {
            double rise = (mean - lastMean) * perUnit, both = rows + lastRows;
            double ofLine = GainOfALine(moment + lastMoment + rise * rows * lastRows / 2, both);
            ramps += ofLine > ShareOfARamp * rise * rise * rows * lastRows / both ? 1 : 0;
        }

        lastMean = mean;
        lastMoment = moment;
        lastRows = rows;
    }

    /// <summary>
    /// How much a line lowers the squares, from the sum of each residual times its distance from the middle row.
    /// </summary>
    private static double GainOfALine(double moment, double rows) =>
        rows < 2 ? 0 : 12 * moment * moment / (rows * (rows * rows - 1));
}
