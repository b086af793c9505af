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
        Sigma = options.Sigma.ToArray().AsReadOnly();
        List<ModelledColumn> columns = [];
        int defaultMinLength = 1;
        for (int k = 0; k < rows.Rows.ColumnCount; k++)
        {
            SegmentModel model = options.ModelOf(k) with { Scale = options.GivenScale(k) ?? double.NaN };
            CheckRange(model, rows.Summaries[k], k);
            int[] spanned = options.ColumnsSpannedWith(k, rows.Rows.ColumnCount);
            if (spanned[0] != k)
                continue;
            ModelledColumn column = model.Bind(rows.Rows, k, rows.Summaries[k], options);
            columns.Add(column);
            Sources.Add(spanned);
            ParameterCount += column.Model.ParameterCount;
            LeastRowsInBic = Math.Max(LeastRowsInBic, column.Model.LeastRowsInBic);
            defaultMinLength = Math.Max(defaultMinLength, column.Model.DefaultMinLength);
        }

        MinLength = options.GivenMinLength ?? defaultMinLength;
        Whole = new SeriesSlice([.. columns]);
        RequiredChanges = options.RequiredChanges.Count == 0 ? []
            : [.. options.RequiredChanges.Select(RowsBefore).Where(change => change > 0 && change < Whole.Count).Distinct()];
        constantCost = new(() => columns.Sum(column => column.Model.ConstantCost(column.Rows)));
    }

    public SegmenterOptions Options { get; }

    public SeriesSlice Whole { get; }

    /// <summary>The non-empty rows, as the caller gave them.</summary>
    public Series Rows => rows.Rows;

    /// <summary>For each of the modelled columns of <see cref="Whole"/>, the caller's columns that it describes.</summary>
    public List<int[]> Sources { get; } = [];

    public int MinLength { get; }

    /// <summary>For each of <see cref="SegmenterOptions.RequiredChanges"/>, how many non-empty rows lie before it.</summary>
    public int[] RequiredChanges { get; }

    /// <inheritdoc cref="SegmentModel.LeastRowsInBic"/>
    public int LeastRowsInBic { get; }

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

    /// <summary>The latest change point that splits the same non-empty rows. It lies after any empty rows between them.</summary>
    public int LatestChangePoint(int change) => rows.RowNumber(change);

    /// <summary>How many non-empty rows lie before one of the caller's rows.</summary>
    private int RowsBefore(int row)
    {
        int low = 0;
        int high = Whole.Count;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            if (rows.RowNumber(middle) < row)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    private static void CheckRange(SegmentModel model, ColumnSummary summary, int column)
    {
        if (ReferenceEquals(model.ScaleOption, ScaleOption.Dispersion)
            || !((summary.Highest - summary.Lowest) / model.Scale > WidestRangeInSds))
        {
            return;
        }

        string scale = ReferenceEquals(model.ScaleOption, ScaleOption.Sigma) ? "sigma" : "sigma floor";
        throw new SeriesException(
            $"The values span more than 1e100 times the noise sd. Give a {scale} in the data's units.", column: column);
    }
}
