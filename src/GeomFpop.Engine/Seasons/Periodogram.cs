using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Seasons;

/// <summary>Finds the frequency that stands out most from those around it.</summary>
internal static class Periodogram
{
    /// <summary>The window spreads a pure wave over this many cycles to each side.</summary>
    private const double PeakHalfWidth = 2;

    /// <summary>Only the highest frequency of each band is judged. A band is this much wider than the one before it.</summary>
    private const double BandGrowth = 1.2;

    /// <param name="values">Evenly spaced values, whose squares are far from overflow.</param>
    /// <returns>Null if none stands out more than noise would.</returns>
    public static Peak? Strongest(ReadOnlySpan<double> values)
    {
        double[] tapered = Tapered(values);
        double[] power = Fourier.Power(tapered);
        double binsPerCycle = 2.0 * power.Length / values.Length;
        Peak strongest = default;
        for (int start = (int)((Season.FewestPeriods - 0.5) * binsPerCycle), end; start < power.Length; start = end)
        {
            end = (int)Math.Min(power.Length, start * BandGrowth + 1);
            int top = start;
            for (int bin = start + 1; bin < end; bin++)
                top = power[bin] > power[top] ? bin : top;

            // The spectrum is mirrored about the highest frequency, so a peak in the last bin lies on that one.
            bool isLast = top == power.Length - 1;
            if (power[top] <= power[top - 1] || !isLast && power[top] < power[top + 1])
                continue;
            double prominence = power[top] / Background(power, top, binsPerCycle);
            double offset = isLast ? 1 : Offset(power[top - 1], power[top], power[top + 1]);
            if (prominence > strongest.Prominence)
                strongest = new((top + offset) / binsPerCycle, prominence);
        }

        // The highest of n bins of noise has a prominence of about ln n.
        if (!(strongest.Prominence > 2 * Logarithm.Of(values.Length, 1)))
            return null;
        return strongest with { Cycles = Refined(tapered.AsSpan(0, values.Length), strongest.Cycles) };
    }

    /// <summary>The bins are too far apart to place a strong peak, so the power is measured again close to it.</summary>
    [MethodImpl(Hot.Loop)]
    private static double Refined(ReadOnlySpan<double> values, double cycles)
    {
        const double Spacing = 0.1;
        Span<double> powers = stackalloc double[3];
        for (int k = 0; k < powers.Length; k++)
        {
            (double sine, double cosine) = double.SinCosPi(2 * (cycles + (k - 1) * Spacing) / values.Length);
            double real = 0, imaginary = 0;
            foreach (double value in values)
                (real, imaginary) = (real * cosine - imaginary * sine + value, real * sine + imaginary * cosine);
            powers[k] = real * real + imaginary * imaginary;
        }

        return powers[1] > Math.Max(powers[0], powers[2]) ? cycles + Spacing * Offset(powers[0], powers[1], powers[2]) : cycles;
    }

    /// <summary>Takes out the line between the two halves' means, fades both ends out, and pads to a power of two.</summary>
    [MethodImpl(Hot.Loop)]
    private static double[] Tapered(ReadOnlySpan<double> values)
    {
        int half = values.Length / 2;
        double early = 0, late = 0;
        for (int i = 0; i < half; i++)
        {
            early += values[i];
            late += values[^(i + 1)];
        }

        double middle = (early + late) / (2 * half), rise = 2 * (late - early) / half, perRow = 1.0 / values.Length;
        double[] tapered = HugePages.Allocate<double>((int)BitOperations.RoundUpToPowerOf2((uint)values.Length));
        tapered.AsSpan(values.Length).Clear();
        for (int i = 0; i < values.Length; i++)
        {
            // This polynomial is close to Hann's window, and needs no cosine.
            double place = (i + 0.5) * perRow - 0.5, arch = 1 - 4 * place * place;
            tapered[i] = (values[i] - middle - rise * place) * arch * arch;
        }

        return tapered;
    }

    /// <summary>The mean power of the noise around a peak. For noise, the median is ln 2 times the mean.</summary>
    private static double Background(double[] power, int peak, double binsPerCycle)
    {
        int reach = (int)(Math.Clamp(peak / binsPerCycle / 3, 10, 64) * binsPerCycle);
        Span<double> around = stackalloc double[2 * reach];
        int count = 0;
        for (int bin = Math.Max(1, peak - reach); bin < Math.Min(power.Length, peak + reach); bin++)
        {
            if (Math.Abs(bin - peak) > PeakHalfWidth * binsPerCycle)
                around[count++] = power[bin];
        }

        if (count == 0)
            return double.PositiveInfinity;

        // A sharp pattern fills half of the bins with its other frequencies. Noise has a lower quartile of 0.29 times its mean.
        around[..count].Sort();
        return Math.Min(around[count / 2] / Logarithm.Ln2, 2 * around[count / 4] / 0.29) + double.Epsilon;
    }

    /// <summary>Where a parabola through the logarithms of three powers has its top, in their spacing from the middle.</summary>
    private static double Offset(double lower, double middle, double higher)
    {
        double below = Logarithm.Of(middle, lower), above = Logarithm.Of(middle, higher);
        return (below - above) / (below + above) / 2;
    }
}

/// <summary>A frequency that stands out.</summary>
/// <param name="Cycles">How often it repeats over the whole series.</param>
/// <param name="Prominence">Its power over that of the noise around it.</param>
internal readonly record struct Peak(double Cycles, double Prominence);
