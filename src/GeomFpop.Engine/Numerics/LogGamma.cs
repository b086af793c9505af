using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>The logarithm of a factorial, in the form that likelihoods of counts need.</summary>
internal static class LogGamma
{
    /// <summary>From here on, five terms of Stirling's series are accurate to the last bit.</summary>
    private const double SeriesFrom = 16;

    /// <summary>ln Γ(x + 1) - x ln x + x, which stays small where its three terms are huge.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Remainder(double x)
    {
        if (x >= SeriesFrom)
        {
            double y = 1 / (x * x);
            double series = (1.0 / 12 - y * (1.0 / 360 - y * (1.0 / 1260 - y * (1.0 / 1680 - y / 1188)))) / x;
            return Log(2 * Math.PI * x) / 2 + series;
        }

        // A small argument is raised by whole steps, as Γ(x + 1) = Γ(x + k + 1) / ((x + 1) ... (x + k)).
        double shifted = x, product = 1;
        while (shifted < SeriesFrom)
        {
            shifted++;
            product *= shifted;
        }

        return Remainder(shifted) + shifted * Log(shifted) - shifted - Log(product) - x * Log(x) + x;
    }

    private static double Log(double x) => Logarithm.Of(x, 1);
}
