using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;

namespace GeomFpop.Engine.Modelling;

/// <summary>Everything that the engine knows about one model. Each model has a file in Models/.</summary>
/// <remarks>
/// A model derives from <see cref="MeanModel"/> if only a mean changes, and otherwise from <see cref="SumModel"/>.
/// One that has no prefix sums derives from <see cref="ModelWithoutSums"/>.
/// A cost must be the least, over some parameters, of a sum over the rows. Splitting a segment then never raises its cost,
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

    /// <summary>
    /// The bic penalty counts a shorter series as this many rows. With fewer, ln n is so small that noise often gets a change.
    /// </summary>
    public virtual int LeastRowsInBic => ParameterCount == 1 ? 400 : 200;

    /// <summary>The most rows that the model can always fit exactly. Only longer segments show what noise costs.</summary>
    public virtual int ExactlyFittedRows => 1;

    /// <summary>Whether the cost depends on the rows' positions.</summary>
    public virtual bool UsesPositions => false;

    /// <summary>Whether the cost depends on the covariates and the lags.</summary>
    public virtual bool UsesCovariates => false;

    /// <summary>Whether the cost depends on the rows' trials.</summary>
    public virtual bool UsesTrials => false;

    /// <summary>Whether all the columns that have this model share one cost.</summary>
    public virtual bool SpansColumns => false;

    /// <summary>About how many doubles a row of a column takes in prefix sums, besides those of its weights.</summary>
    public virtual int SumCount => 1;

    /// <summary>Whether the cost is as cheap as a Gaussian one. Estimates of time read this.</summary>
    public virtual bool IsCheap => false;

    /// <summary>Roughly the sd of values about a mean, where the model has no sd. It only ranks what changed.</summary>
    public virtual double UsualSd(double mean) => TakesCounts || UsesTrials ? Math.Sqrt(mean) : mean;

    /// <summary>Whether a search can solve this model.</summary>
    public virtual bool Suits(Method method) => method.Kind is not (SearchKind.Fpop or SearchKind.GeomFpop);

    /// <summary>Estimates <see cref="Scale"/> from one column of several series. A model with a scale overrides this.</summary>
    /// <exception cref="SeriesException">The values allow no estimate.</exception>
    public virtual double EstimateScale(Series[] series, int column, SegmenterOptions options) => double.NaN;

    /// <summary>What a column's cost depends on besides its values and weights. A row that lacks one counts as missing.</summary>
    /// <exception cref="SeriesException">The series lacks what the model needs.</exception>
    public virtual ReadOnlyMemory<double>[] Inputs(Series series, int column, SegmenterOptions options) => [];

    /// <summary>Whether a row with this value of one of its <see cref="Inputs"/> says anything about the column.</summary>
    public virtual bool IsUsableInput(double input) => !double.IsNaN(input);

    /// <summary>Refuses cells that the model cannot take. Their sign and size are checked for every model elsewhere.</summary>
    /// <exception cref="SeriesException">A cell is wrong.</exception>
    public virtual void CheckCells(Series series, int column)
    {
    }

    /// <summary>Picks the rows that the cost depends on: one column, and then its <see cref="Inputs"/>.</summary>
    /// <param name="series">A series without empty rows.</param>
    /// <param name="column">The column that this model describes.</param>
    /// <param name="summary">The summary of that column.</param>
    /// <param name="options">The options, with every scale filled in.</param>
    /// <returns>The rows with their model, which may be a copy that has learnt something of them.</returns>
    public virtual ModelledColumn Bind(Series series, int column, ColumnSummary summary, SegmenterOptions options) =>
        new(this, series.Only(column, Inputs(series, column, options)), summary);

    /// <summary>Names what is reported of each segment besides its means. <see cref="Fit"/> gives the values.</summary>
    /// <param name="columns">The caller's columns that the model describes. There is one, unless it spans columns.</param>
    public virtual IEnumerable<Parameter> Parameters(int[] columns) => [];

    /// <summary>The values, with the weights that the prefix sums of weights take.</summary>
    public virtual Series WeightedRows(ModelledColumn column) => column.Rows;

    /// <summary>Builds the column's prefix sums in doubles, and bounds their rounding.</summary>
    public abstract ColumnSums BuildSums(ModelledColumn column, WeightSums weights);

    /// <summary>
    /// Builds the same sums in wide precision, and adds what the cost leaves out to <paramref name="omitted"/>.
    /// </summary>
    public abstract ColumnSums BuildWideSums(ModelledColumn column, ColumnSums narrow, Prefix omitted);

    /// <summary>
    /// The same cost as columns of counts, which the bounded search is fastest on. By default it is the column.
    /// </summary>
    public virtual ColumnSums[] ForBoundedSearch(ColumnSums column, int rows) => [column];

    /// <summary>The model's own bounds for the bounded search, or null. Without them it is slow only on faint changes.</summary>
    public virtual ILookahead<T>? Lookahead<T>(ColumnSums column) where T : struct, ILanes<T> => null;

    /// <summary>Fits one segment from its rows, without the prefix sums.</summary>
    public abstract ColumnFit Fit(Series rows, int start, int end);

    /// <summary>How much less two neighbouring segments cost than the one that runs from the start to the end.</summary>
    public virtual double SplitGain(Series rows, int start, int end, ColumnFit left, ColumnFit right) =>
        Math.Max(0, Fit(rows, start, end).Deviance - left.Deviance - right.Deviance);

    /// <summary>How much more a row and the one before it cost as one segment than as two.</summary>
    public virtual double PairCost(Series rows, int row) =>
        ExactlyFittedRows > 1 ? 0 : SplitGain(rows, row - 1, row + 1, Fit(rows, row - 1, row), Fit(rows, row, row + 1));

    /// <summary>The part of the reported cost that no segmentation changes.</summary>
    public virtual double ConstantCost(Series rows) => 0;
}
