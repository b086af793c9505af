namespace GeomFpop.Engine.Tests.Support;

/// <summary>Seeded random data. The benchmarks use it too.</summary>
internal static class Draws
{
    /// <summary>The dispersion of <see cref="Value"/>'s negative binomial counts.</summary>
    public const int Phi = 3;

    /// <summary>The trials of <see cref="Value"/>'s binomial counts, unless it is given others.</summary>
    public const int Trials = 20;

    /// <summary>
    /// One value of a model. A shift of 1 moves the mean by one sd, or doubles the sd where that is what changes.
    /// </summary>
    public static double Value(this Random random, Model model, double shift, double meanCount = 10, double trials = Trials) =>
        model switch
        {
            Model.Poisson => random.Poisson(meanCount + shift * Math.Sqrt(meanCount)),
            Model.NegativeBinomial =>
                random.NegativeBinomial(meanCount + shift * Math.Sqrt(meanCount + meanCount * meanCount / Phi), Phi),
            Model.MeanVariance or Model.Variance or Model.Covariance => (1 + shift) * random.Normal(),
            Model.Binomial => random.Binomial(trials, 0.3 + shift * Math.Sqrt(0.3 * 0.7 / trials)),
            Model.Exponential => -(1 + shift) * Math.Log(1 - random.NextDouble()),
            _ => shift + random.Normal(),
        };

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>Large means use the normal approximation.</summary>
    public static double Poisson(this Random random, double mean)
    {
        if (mean > 300)
            return Math.Round(mean + Math.Sqrt(mean) * random.Normal());
        int count = 0;
        for (double product = random.NextDouble(), limit = Math.Exp(-mean); product > limit; product *= random.NextDouble())
            count++;
        return count;
    }

    /// <summary>A Poisson count whose mean is gamma distributed, with a whole shape.</summary>
    public static double NegativeBinomial(this Random random, double mean, int phi)
    {
        double gamma = 0;
        for (int i = 0; i < phi; i++)
            gamma -= Math.Log(1 - random.NextDouble());
        return random.Poisson(mean * gamma / phi);
    }

    /// <summary>Many trials use the normal approximation.</summary>
    public static double Binomial(this Random random, double trials, double share)
    {
        if (trials > 300)
            return Math.Clamp(Math.Round(trials * share + Math.Sqrt(trials * share * (1 - share)) * random.Normal()), 0, trials);
        int successes = 0;
        for (int trial = 1; trial <= trials; trial++)
            successes += random.NextDouble() < share ? 1 : 0;
        return successes;
    }

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static double[] Column(int rows, Func<int, double> cell) => [.. Enumerable.Range(0, rows).Select(cell)];

    public static Series Table(int rows, int columns, Func<int, double> cell) =>
        Series.FromColumns([.. Enumerable.Range(0, columns).Select(_ => Column(rows, cell))]);
}
