namespace GeomFpop.Study.Simulation;

/// <summary>Random numbers that depend on a seed alone. <see cref="Random"/> does not promise that across versions.</summary>
/// <param name="seed">The simulation's seed.</param>
/// <param name="stream">Gives each column or sample numbers of its own, however many others there are.</param>
internal sealed class Draws(long seed, long stream)
{
    private const ulong StateIncrement = 0x9E3779B97F4A7C15;

    private ulong state = Mix(Mix((ulong)seed) + (ulong)stream);
    private double? spareNormal;

    /// <summary>A number strictly between 0 and 1, from the top 52 bits of Steele, Lea and Flood's SplitMix64.</summary>
    public double Uniform()
    {
        state += StateIncrement;
        return ((Mix(state) >> 12) + 0.5) / (1L << 52);
    }

    public double Uniform(double from, double to) => from + (to - from) * Uniform();

    /// <summary>A whole number from <paramref name="from"/> up to but excluding <paramref name="to"/>.</summary>
    public int Between(int from, int to) => from + (int)((to - from) * Uniform());

    /// <summary>A Gaussian number with mean 0 and sd 1. The Box-Muller transform gives two at a time.</summary>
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

    /// <summary>A Poisson count. It adds up exponential waiting times, so it takes time in proportion to the mean.</summary>
    public double Poisson(double mean)
    {
        int count = 0;
        for (double timeLeft = mean + Math.Log(Uniform()); timeLeft > 0; timeLeft += Math.Log(Uniform()))
            count++;
        return count;
    }

    /// <summary>A negative binomial count, whose variance is mean + mean² / phi.</summary>
    public double NegativeBinomial(double mean, double phi) => Poisson(mean * Gamma(phi) / phi);

    /// <summary>A waiting time.</summary>
    public double Exponential(double mean) => -mean * Math.Log(Uniform());

    /// <summary>The successes among some trials. It draws each trial, so it suits only a few.</summary>
    public double Binomial(int trials, double logOdds)
    {
        double proportion = 1 / (1 + Math.Exp(-logOdds));
        int successes = 0;
        for (int trial = 0; trial < trials; trial++)
            successes += Uniform() < proportion ? 1 : 0;
        return successes;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>A gamma number of scale 1, by Marsaglia and Tsang's method and with their letters.</summary>
    private double Gamma(double shape)
    {
        if (shape < 1)
            return Gamma(shape + 1) * Math.Pow(Uniform(), 1 / shape);
        double d = shape - 1.0 / 3;
        while (true)
        {
            double x = Normal();
            double v = Math.Pow(1 + x / Math.Sqrt(9 * d), 3);
            if (v > 0 && Math.Log(Uniform()) < x * x / 2 + d * (1 - v + Math.Log(v)))
                return d * v;
        }
    }
}
