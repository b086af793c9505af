using GeomFpop.Engine.Modelling;

namespace GeomFpop.Engine.Solving;

/// <summary>A checked series under its models, and the way back from its non-empty rows to the caller's row numbers.</summary>
internal sealed class Problem
{
    /// <summary>Squares of standardised values must stay far from overflow.</summary>
    private const double WidestRangeInSds = 1e101;

    private readonly NonEmptyRows rows;
    private readonly Lazy<double> constantCost;

    /// <param name="rows">The series.</param>
    /// <param name="options">Options whose scales are filled in.</param>
    public Problem(NonEmptyRows rows, SegmenterOptions options)
    {
        this.rows = rows;
        Options = options;
        MinLength = options.MinLength;
        Sigma = options.Sigma.ToArray().AsReadOnly();
        var columns = new ModelledColumn[rows.Rows.ColumnCount];
        for (int k = 0; k < columns.Length; k++)
        {
            ColumnSummary summary = rows.Summaries[k];
            if ((summary.Highest - summary.Lowest) / Sigma[k] > WidestRangeInSds)
            {
                throw new SeriesException(
                    "The values span more than 1e100 times the noise sd. Give a sigma in the data's units.", column: k);
            }

            SegmentModel model = options.ModelOf(k) with { Scale = options.GivenScale(k) ?? double.NaN };
            columns[k] = model.Bind(rows.Rows, k, summary);
            ParameterCount += model.ParameterCount;
        }

        Whole = new SeriesSlice(columns);
        constantCost = new(() => columns.Sum(column => column.Model.ConstantCost(column.Rows)));
    }

    public SegmenterOptions Options { get; }

    public SeriesSlice Whole { get; }

    public int MinLength { get; }

    /// <summary>How many numbers are fitted to a segment, over all its columns.</summary>
    public int ParameterCount { get; }

    /// <summary>The noise sd of each column, or NaN where its model has none.</summary>
    public IReadOnlyList<double> Sigma { get; }

    /// <summary>The number of the caller's rows, empty ones included.</summary>
    public int Length => rows.Length;

    /// <summary>The part of the reported cost that no segmentation changes.</summary>
    public double ConstantCost => constantCost.Value;

    /// <summary>The caller's change point for a change after this many non-empty rows.</summary>
    public int ChangePoint(int change) => rows.RowNumber(change - 1) + 1;
}
