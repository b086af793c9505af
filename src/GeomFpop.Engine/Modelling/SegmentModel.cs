using GeomFpop.Engine.Costs;

namespace GeomFpop.Engine.Modelling;

/// <summary>Everything that the engine knows about one model. Each model has a file in Models/.</summary>
/// <remarks>
/// A model derives from <see cref="MeanModel"/> if only a mean changes, and otherwise from <see cref="SumModel{TFormula}"/>.
/// Its cost must be the least, over some parameters, of a sum over the rows. Splitting a segment then never raises its cost,
/// and every search relies on that. The catalogue holds each model without a scale, and each column gets a copy with its own.
/// </remarks>
internal abstract record SegmentModel
{
    public abstract Model Kind { get; }

    /// <summary>How options and results spell the model.</summary>
    public abstract string Name { get; }

    /// <summary>What a sentence calls the model.</summary>
    public virtual string Title => Name;

    /// <summary>The option that gives <see cref="Scale"/>, or null if the model has no scale.</summary>
    public virtual ScaleOption? ScaleOption => null;

    /// <summary>The number that is fixed for a whole column, such as its noise sd. It is NaN until it is known.</summary>
    public double Scale { get; init; } = double.NaN;

    /// <summary>What messages call a value, if the model refuses negative ones. It is null if any value is allowed.</summary>
    public virtual string? NonNegativeValueName => null;

    /// <summary>Whether values are counts, so that fractions deserve a warning and 0 is not the neutral level.</summary>
    public virtual bool TakesCounts => false;

    /// <summary>How many numbers are fitted to a column in each segment. The bic penalty counts them.</summary>
    public virtual int ParameterCount => 1;

    /// <summary>The fewest rows in a segment, unless the options say otherwise.</summary>
    public virtual int DefaultMinLength => 1;

    /// <summary>How many prefix sums a column needs, besides those of its weights.</summary>
    public virtual int SumCount => 1;

    /// <summary>Whether the cost is as cheap as a Gaussian one. Estimates of time read this.</summary>
    public virtual bool IsCheap => false;

    /// <summary>Whether a search can solve this model.</summary>
    public virtual bool Suits(Method method) => method.Kind is not (SearchKind.Fpop or SearchKind.GeomFpop);

    /// <summary>Estimates <see cref="Scale"/> from one column of several series. A model with a scale overrides this.</summary>
    /// <exception cref="SeriesException">The values allow no estimate.</exception>
    public virtual double EstimateScale(Series[] series, int column, SegmenterOptions options) => double.NaN;

    /// <summary>Picks or computes the rows that the cost depends on. By default they are one column with its weights.</summary>
    /// <param name="series">A series without empty rows.</param>
    /// <param name="column">The column that this model describes.</param>
    /// <param name="summary">The summary of that column.</param>
    /// <exception cref="SeriesException">The values do not suit the model.</exception>
    public virtual ModelledColumn Bind(Series series, int column, ColumnSummary summary) =>
        new(this, series.Only(column), summary);

    /// <summary>Builds the column's prefix sums in doubles, and bounds their rounding.</summary>
    public abstract ColumnSums BuildSums(ModelledColumn column, WeightSums weights);

    /// <summary>
    /// Builds the same sums in wide precision, and adds what the cost leaves out to <paramref name="omitted"/>.
    /// </summary>
    public abstract Prefix[] BuildWideSums(ModelledColumn column, ColumnSums narrow, Prefix omitted);

    /// <summary>Fits one segment from its rows, without the prefix sums.</summary>
    public abstract ColumnFit Fit(Series rows, int start, int end);

    /// <summary>How much less two neighbouring segments cost than the one that runs from the start to the end.</summary>
    public virtual double SplitGain(Series rows, int start, int end, ColumnFit left, ColumnFit right) =>
        Math.Max(0, Fit(rows, start, end).Deviance - left.Deviance - right.Deviance);

    /// <summary>The cost of a row and the one before it as one segment.</summary>
    public virtual double PairCost(Series rows, int row) => Fit(rows, row - 1, row + 1).Deviance;

    /// <summary>The part of the reported cost that no segmentation changes.</summary>
    public virtual double ConstantCost(Series rows) => 0;
}
