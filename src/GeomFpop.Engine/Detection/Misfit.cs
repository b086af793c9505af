using System.Runtime.CompilerServices;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Seasons;

namespace GeomFpop.Engine.Detection;

/// <summary>Why a segmentation of Gaussian means is implausible. The numbers are stored, so they must not change.</summary>
internal enum MisfitCause
{
    None = 0,

    /// <summary>Neighbours are often equal, so the estimate of the noise has collapsed.</summary>
    FewValues = 1,
    UnevenSpread = 2,
    Season = 3,
    Trend = 4,
    Outliers = 5,
    TooManyChanges = 6,

    /// <summary>Weights count as numbers of rows, while sigma was estimated as if each were 1.</summary>
    LargeWeights = 7,
}

/// <summary>Says whether the Gaussian model and its default penalty suit a column, and if not, why.</summary>
/// <param name="Cause">The likeliest cause.</param>
/// <param name="Period">The period, if the cause is a season.</param>
/// <param name="Correlation">The residuals' correlation with their neighbours.</param>
/// <param name="Pairs">How many pairs of neighbours that was measured on.</param>
internal readonly record struct Misfit(MisfitCause Cause, Distance? Period, double Correlation, int Pairs)
{
    /// <summary>The start of a long series tells as much as the whole, and costs nothing beside the search.</summary>
    private const int MostRows = 100_000;

    private const int RowsOfASpreadBlock = 50;

    /// <summary>Whether a correlation is large enough to matter, and over four standard errors from none.</summary>
    /// <remarks>
    /// A penalty that is too small cuts along the waves, and leaves little of them in the residuals. Profiles that the default
    /// cuts several times too finely have only about 0.05.
    /// </remarks>
    public static bool IsPlain(double correlation, double pairs) =>
        pairs > 0 && correlation > Math.Max(0.04, 4 / Math.Sqrt(pairs));

    /// <param name="series">What was solved.</param>
    /// <param name="column">One of its Gaussian columns.</param>
    /// <param name="found">The optimum at the default penalty.</param>
    /// <param name="namesCause">Whether to look for the cause, which may take longer than the search did.</param>
    public static Misfit Of(Series series, int column, Segmentation found, bool namesCause)
    {
        ReadOnlySpan<double> values = series.Column(column).Span;
        Totals totals = default;
        for (int i = 0; i < found.Segments.Count && found.Segments[i].Rows.Start.Value < MostRows; i++)
        {
            Segment segment = found.Segments[i];
            int start = segment.Rows.Start.Value, end = Math.Min(segment.Rows.End.Value, MostRows);
            totals.Add(values[start..end], segment.Means[column], 1 / found.Sigma[column]);
            if (namesCause && found.Segments.Count > 3)
                totals.Staircase.Add(values[start..end], segment.Means[column], 1 / found.Sigma[column]);
        }

        // Fitting a mean makes white noise look anticorrelated, by about one pair.
        bool isMeasured = totals.Squares is > 0 and < double.PositiveInfinity;
        var misfit = new Misfit(MisfitCause.None, Period: null,
            isMeasured ? 2 * totals.Products / totals.Squares + (double)totals.SegmentsWithPairs / totals.Pairs : 0,
            isMeasured ? totals.Pairs : 0);
        if (!namesCause || totals.Segments < 2)
            return misfit;
        return misfit.WithCause(series.Slice(0, Math.Min(series.Length, MostRows)), column, totals);
    }

    [MethodImpl(Hot.Loop)]
    private static MisfitCause CauseInSteps(Series series, int column)
    {
        double[] values = UsableCells.Buffer([series]);
        int steps = UsableCells.Copy(series, column, -Series.LargestValue, values) - 1, ties = 0;
        for (int i = 0; i < steps; i++)
        {
            values[i] = Math.Abs(values[i + 1] - values[i]);
            ties += values[i] == 0 ? 1 : 0;
        }

        if (5 * ties > steps)
            return MisfitCause.FewValues;
        double[] usual = new double[Math.Max(0, steps) / RowsOfASpreadBlock];
        for (int block = 0; block < usual.Length; block++)
            usual[block] = Selection.Median(values.AsSpan(block * RowsOfASpreadBlock, RowsOfASpreadBlock));
        Array.Sort(usual);

        // In even noise, these two blocks differ by a factor of about 1.6.
        bool isUneven = usual.Length > 1 && usual[^(usual.Length / 10 + 1)] > 2.3 * usual[usual.Length / 10];
        return isUneven ? MisfitCause.UnevenSpread : MisfitCause.None;
    }

    /// <summary>Whether the values are equal for long stretches, and seldom equal elsewhere.</summary>
    private static bool IsStuck(Series series, int column) =>
        StuckRuns.Hide(series, column) is var rest && rest != series && CauseInSteps(rest, column) != MisfitCause.FewValues;

    /// <summary>No fit confirms a hint's season, so it must stand out far more than a proposed one.</summary>
    private static Distance? ClearPeriod(Series series, int column)
    {
        ProposedPeriod? found = PeriodFinder.Find(Spikes.Clip(series.WithColumns([series.Column(column)])));
        return found is { Prominence: > 50, Cycles: > 5 } or { Prominence: > 300 } ? found.Period : null;
    }

    private Misfit WithCause(Series series, int column, Totals totals)
    {
        if (totals.Segments > 3 && ColumnSummary.Of(series.Weights.Span).Mean > 3 && 5 * totals.TinySegments >= totals.Segments)
            return this with { Cause = MisfitCause.LargeWeights };
        double variance = totals.Squares / (2.0 * Math.Max(totals.Pairs, 1));
        bool isCorrelated = IsPlain(Correlation, Pairs);
        bool mayRepeat = (totals.Staircase.HasRamps || isCorrelated) && totals.Segments > 2 * Season.FewestPeriods;
        if (mayRepeat && ClearPeriod(series, column) is { } period)
            return this with { Cause = MisfitCause.Season, Period = period };

        // Waves have ramps too, but they go up as often as down.
        if (totals.Staircase.HasRamps && totals.Segments > 3 && 5 * totals.RepeatedDirections >= 3 * (totals.Segments - 2))
            return this with { Cause = MisfitCause.Trend };
        if (totals.Segments > 4 && 3 * totals.Ties > totals.Pairs && IsStuck(series, column))
            return this with { Cause = MisfitCause.UnevenSpread };
        bool hasTinySegments = totals.TinySegments >= 3 && 5 * totals.TinySegments >= totals.Segments;
        bool isSigmaTooSmall = variance > 1.3 + 8 / Math.Sqrt(series.Length);
        MisfitCause cause = hasTinySegments || isSigmaTooSmall ? CauseInSteps(series, column) : MisfitCause.None;
        if (cause == MisfitCause.None && totals.Segments > Math.Max(10, series.Length / 5))
            cause = MisfitCause.TooManyChanges;
        return this with { Cause = cause == MisfitCause.None && hasTinySegments && !isCorrelated ? MisfitCause.Outliers : cause };
    }

    /// <summary>Sums over the segments' residuals, in noise sds.</summary>
    private struct Totals
    {
        public double Products;

        /// <summary>The squares of both residuals of each pair.</summary>
        public double Squares;
        public Staircase Staircase;
        public int Pairs;

        /// <summary>The pairs whose two values are equal.</summary>
        public int Ties;
        public int Segments;
        public int SegmentsWithPairs;

        /// <summary>The segments of one or two rows.</summary>
        public int TinySegments;

        /// <summary>The changes that go the same way as the one before.</summary>
        public int RepeatedDirections;
        private double lastMean;
        private double lastRise;

        [MethodImpl(Hot.Loop)]
        public void Add(ReadOnlySpan<double> values, double mean, double perSd)
        {
            double previous = double.NaN, products = 0, squares = 0;
            int pairs = 0, ties = 0;
            foreach (double value in values)
            {
                double residual = (value - mean) * perSd, product = residual * previous;
                if (!double.IsNaN(product))
                {
                    products += product;
                    squares += residual * residual + previous * previous;
                    pairs++;
                    ties += residual == previous ? 1 : 0;
                }

                previous = residual;
            }

            Products += products;
            Squares += squares;
            Pairs += pairs;
            Ties += ties;
            SegmentsWithPairs += pairs > 0 ? 1 : 0;
            TinySegments += values.Length <= 2 ? 1 : 0;
            double rise = Segments++ > 0 ? (mean - lastMean) * perSd : 0;
            RepeatedDirections += rise * lastRise > 0 ? 1 : 0;
            lastMean = mean;
            lastRise = rise;
        }
    }
}
