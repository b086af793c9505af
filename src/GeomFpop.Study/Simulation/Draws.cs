namespace GeomFpop.Study.Simulation;

/// <summary>Random numbers that depend on a seed alone. <see cref="Random"/> does not promise that across versions.</summary>
/// <param name="seed">The simulation's seed.</param>
/// <param name="stream">Gives each column or sample numbers of its own, however many others there are.</param>
internal sealed class Draws(long seed, long stream)
{
    private ulong state = Mix(Mix((ulong)seed) + (ulong)stream);
    private double? spareNormal;

    /// <summary>Above 0 and below 1. This is Steele, Lea and Flood's SplitMix64.</summary>
    public double Uniform() => ((Mix(state += 0x9E3779B97F4A7C15) >> 12) + 0.5) / (1L << 52);

    public double Uniform(double from, double to) => from + (to - from) * Uniform();

    /// <summary>A whole number from <paramref name="from"/> up to but excluding <paramref name="to"/>.</summary>
    public int Between(int from, int to) => from + (int)((to - from) * Uniform());

    /// <summary>Mean 0 and sd 1, by the Box-Muller transform.</summary>
    public double Normal()
    {
        if (spareNormal is double spare)
        {
            spareNormal = null;
            return spare;
        }

        double radius = Math.Sqrt(-2 * Math.Log(Uniform()));
        (double sine, double cosine) = Math.SinCos(Math.Tau * Uniform());
        spareNormal = radius * sine;
        return radius * cosine;
    }

    /// <summary>Counts arrivals, so it takes time in proportion to the mean.</summary>
    public double Poisson(double mean)
    {
        int count = 0;
        while ((mean += Math.Log(Uniform())) > 0)
            count++;
        return count;
    }

    /// <summary>With variance mean + mean² / phi.</summary>
    public double NegativeBinomial(double mean, double phi) => Poisson(mean * Gamma(phi) / phi);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Marsaglia and Tsang's method.</summary>
    private double Gamma(double shape)
    {
        if (shape < 1)
            return Gamma(shape + 1) * Math.Pow(Uniform(), 1 / shape);
        double d = shape - 1.0 / 3;
        while (true)
        {
            double x = Normal(), v = Math.Pow(1 + x / Math.Sqrt(9 * d), 3);
            if (v > 0 && Math.Log(Uniform()) < x * x / 2 + d * (1 - v + Math.Log(v)))
                return d * v;
        }
    }
}
