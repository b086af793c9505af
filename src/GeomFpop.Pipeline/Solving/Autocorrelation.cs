using GeomFpop.Engine;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Solving;

/// <summary>How alike neighbouring residuals are, in a form that adds up over series.</summary>
/// <remarks>
/// A penalty that is too small cuts along the waves, and leaves little of them in the residuals. Profiles that the default
/// cuts several times too finely have only about 0.05, while white noise has 0.
/// </remarks>
/// <param name="Sum">Each column's lag-1 autocorrelation, times its number of pairs.</param>
/// <param name="Count">The number of pairs.</param>
internal readonly record struct Autocorrelation(double Sum, double Count)
{
    /// <summary>The start of a long series tells as much as the whole, and costs nothing beside the search.</summary>
    private const int MostRows = 100_000;

    /// <summary>Whether the correlation is large enough to matter, and over four standard errors from none.</summary>
    public bool IsPlain => Count > 0 && Mean > Math.Max(0.04, 4 / Math.Sqrt(Count));

    public double Mean => Sum / Count;

    public static Autocorrelation operator +(Autocorrelation a, Autocorrelation b) => new(a.Sum + b.Sum, a.Count + b.Count);

    /// <summary>Measures the Gaussian columns' residuals about their segments' means.</summary>
    public static Autocorrelation Of(SampleSeries series, SeriesResult result, SegmenterOptions options)
    {
        Autocorrelation total = default;
        for (int column = 0; column < series.Values.Length; column++)
        {
            if (options.ModelOf(column).Kind == Model.Gaussian)
                total += Of(series.Values[column], result.Segments, column);
        }

        return total;
    }

    private static Autocorrelation Of(double[] values, IReadOnlyList<SegmentResult> segments, int column)
    {
        double products = 0, squares = 0;
        int pairs = 0, means = 0;
        for (int s = 0; s < segments.Count && segments[s].From < MostRows; s++)
        {
            double mean = segments[s].Means[column], previous = double.NaN;
            int before = pairs;
            foreach (double value in values.AsSpan(segments[s].From..Math.Min(segments[s].To, MostRows)))
            {
                double residual = value - mean;
                double product = residual * previous;
                if (!double.IsNaN(product))
                {
                    products += product;
                    squares += residual * residual + previous * previous;
                    pairs++;
                }

                previous = residual;
            }

            means += pairs > before ? 1 : 0;
        }

        // Fitting a mean makes white noise look anticorrelated, by about one pair.
        return squares is > 0 and < double.PositiveInfinity ? new(2 * products / squares * pairs + means, pairs) : default;
    }
}
