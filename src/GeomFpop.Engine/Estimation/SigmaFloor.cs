using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>Estimates the least sd that a model of the spread should tell apart.</summary>
/// <remarks>
/// It is a tenth of the noise in the quiet parts of the series, so it hides no real change. If neighbouring values are ever
/// equal,
/// it is also at least half the least step between two others. Otherwise rounded data would get a segment for each run of ties.
/// </remarks>
internal static class SigmaFloor
{
    private const int BlockRows = 16;

    /// <summary>This share of the blocks is quieter than the one that sets the floor.</summary>
    private const double QuietShare = 0.1;

    private const double ShareOfNoise = 0.1;

    /// <summary>The mean size of a difference between two Gaussian values, in their sds.</summary>
    private const double MeanStepInSds = 1.1283791670955126;

    [MethodImpl(Hot.Loop)]
    public static double Estimate(Series[] series, int column)
    {
        List<double> blocks = [];
        double blockTotal = 0, leastStep = double.PositiveInfinity;
        int blockSteps = 0;
        bool hasTies = false;
        foreach (Series one in series)
        {
            ReadOnlySpan<double> values = one.Column(column).Span, weights = one.Weights.Span;
            double previous = double.NaN;
            for (int row = 0; row < values.Length; row++)
            {
                if (!UsableCells.Includes(values[row], weights, row))
                    continue;
                double step = Math.Abs(values[row] - previous);
                previous = values[row];
                hasTies |= step == 0;
                if (!(step > 0))
                    continue;
                leastStep = Branchless.Min(leastStep, step);
                blockTotal += step;
                if (++blockSteps < BlockRows)
                    continue;
                blocks.Add(blockTotal / BlockRows);
                blockTotal = 0;
                blockSteps = 0;
            }
        }

        if (blocks.Count == 0 && blockSteps == 0)
            return 1;
        blocks.Sort();
        double quiet = blocks.Count > 0 ? blocks[(int)(QuietShare * blocks.Count)] : blockTotal / blockSteps;
        double floor = Math.Max(ShareOfNoise * quiet / MeanStepInSds, hasTies ? leastStep / 2 : 0);
        return Math.Max(floor, ScaleOption.SigmaFloor.Lowest);
    }
}
