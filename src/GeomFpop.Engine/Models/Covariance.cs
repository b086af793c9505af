using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Models;

/// <summary>
/// Columns whose means and covariance S change together. A segment costs W ln det(I + S), with each column in units of its floor.
/// </summary>
/// <remarks>A row in which one of the columns is missing counts as missing in all of them.</remarks>
internal sealed record Covariance : SpreadModel
{
    public override Model Kind => Model.Covariance;

    public override string Name => "covariance";

    public override bool SpansColumns => true;

    /// <summary>A mean for each column, and a covariance for each pair.</summary>
    public override int ParameterCount => SumTerm.IndexOf(Floors.Length);

    /// <summary>A covariance is singular up to as many rows as it has columns, and noisy for some more.</summary>
    public override int DefaultMinLength => 2 * Floors.Length + 3;

    public override int SumCount => 4;

    protected override Formula Formula => Formula.Of<CovarianceCost>();

    /// <summary>The floor of each of the columns.</summary>
    private double[] Floors { get; init; } = [double.NaN];

    /// <summary>The other columns that have this model.</summary>
    public override ReadOnlyMemory<double>[] Inputs(Series series, int column, SegmenterOptions options)
    {
        int[] spanned = options.ColumnsSpannedWith(column, series.ColumnCount);
        return spanned.Length <= SegmenterOptions.MaxInputs
            ? [.. spanned.Where(other => other != column).Select(series.Column)]
            : throw new SeriesException(
                $"The model covariance takes at most {SegmenterOptions.MaxInputs} columns, and there are {spanned.Length}. "
                + "Choose fewer, or use the model meanvar.");
    }

    public override ModelledColumn Bind(Series series, int column, ColumnSummary summary, SegmenterOptions options)
    {
        double[] floors =
            Array.ConvertAll(options.ColumnsSpannedWith(column, series.ColumnCount), k => options.GivenScale(k)!.Value);
        return new(this with { Floors = floors }, series.Only(column, Inputs(series, column, options)), summary);
    }

    public override IEnumerable<Parameter> Parameters(int[] columns) => columns.SelectMany(column =>
        columns.Select(other => new Parameter(column, "correlations", other)).Prepend(new(column, "sd")));

    public override ILookahead<T> Lookahead<T>(ColumnSums column) =>
        column.IsWide ? new CovarianceLookahead<T, Wide<T>>(column) : new CovarianceLookahead<T, T>(column);

    public override ColumnFit Fit(Series rows, int start, int end)
    {
        ColumnFit fit = ColumnFit.OfMean(rows, start, end, Scale);
        if (fit.Weight == 0)
            return fit;
        var segment = new ModelledColumn(this, rows.Slice(start, end));
        var totals = new SegmentTotals(segment.Rows, Terms(segment));
        var products = new CrossProducts<Number>(new double[CrossProducts<Number>.Doubles(Floors.Length)], Floors.Length);
        products.Load(totals);

        List<double> parameters = [];
        for (int k = 0; k < Floors.Length; k++)
        {
            parameters.Add(Floors[k] * Norm(products, k) / Math.Sqrt(fit.Weight));
            for (int other = 0; other < Floors.Length; other++)
                parameters.Add(other == k ? 1 : Correlation(products, Math.Max(k, other), Math.Min(k, other)));
        }

        return fit with { Deviance = Formula.Cost(totals), Parameters = [.. parameters] };
    }

    protected override SumTerm[] Terms(ModelledColumn column) =>
        SumTerm.Moments([.. Floors.Select((floor, k) => new SumInput(k, column.SummaryOf(k).Mean, floor))]);

    private static double Norm(CrossProducts<Number> products, int k) => Math.Sqrt(Math.Max(0, products[k, k].High.First));

    /// <summary>A column that is constant has a correlation of 0 with every other.</summary>
    private static double Correlation(CrossProducts<Number> products, int later, int earlier) =>
        Norm(products, later) * Norm(products, earlier) is > 0 and double norms
            ? Math.Clamp(products[later, earlier].High.First / norms, -1, 1)
            : 0;
}

internal readonly struct CovarianceCost : IFormula
{
    /// <summary>The determinant of W I + SS is the product of its pivots, and each pivot is at least W.</summary>
    [MethodImpl(Hot.Loop)]
    public static T Cost<T, TNumber, TSums>(TSums sums)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        int size = CrossProducts<TNumber>.SizeFor(sums.Count);
        var products = new CrossProducts<TNumber>(stackalloc double[CrossProducts<TNumber>.Doubles(size)], size);
        products.Load(sums);
        TNumber floor = TNumber.Positive(sums.Weight);
        T logarithms = T.Of(0);
        for (int k = 0; k < size; k++)
        {
            TNumber squares = TNumber.Where(TNumber.Round(products[k, k]) > T.Of(0), products[k, k]);
            TNumber pivot = floor + squares;
            logarithms += T.LogRatio(TNumber.Round(pivot), TNumber.Round(floor), TNumber.Round(squares));
            if (k + 1 < size)
                products.Eliminate(k, TNumber.Of(1) / pivot);
        }

        return TNumber.Round(sums.Weight) * logarithms;
    }
}
