namespace GeomFpop.Engine;

/// <summary>Rows of numbers in order, with one or more columns that change at the same rows.</summary>
/// <remarks>
/// <see cref="double.NaN"/> marks a missing cell. A series does not copy its data: leave the arrays unchanged while it is in use.
/// </remarks>
public sealed class Series
{
    /// <summary>The most rows that a series may have.</summary>
    public const int MaxLength = 2_000_000_000;

    /// <summary>The search refuses a value beyond this in size.</summary>
    internal const double LargestValue = 1e100;

    private readonly ReadOnlyMemory<double>[] columns;

    private Series(ReadOnlyMemory<double>[] columns, ReadOnlyMemory<double> weights)
    {
        this.columns = columns;
        Weights = weights;
    }

    /// <summary>The number of rows, missing ones included.</summary>
    public int Length => columns[0].Length;

    /// <summary>The number of columns, which the paper calls p.</summary>
    public int ColumnCount => columns.Length;

    /// <summary>One weight for each row, or empty where every row has weight 1.</summary>
    public ReadOnlyMemory<double> Weights { get; }

    /// <summary>Makes a series from columns of equal length.</summary>
    public static Series FromColumns(params double[][] columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return FromColumns(Array.ConvertAll(columns, column => new ReadOnlyMemory<double>(column)));
    }

    /// <summary>Makes a series from columns of equal length.</summary>
    public static Series FromColumns(IEnumerable<ReadOnlyMemory<double>> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        ReadOnlyMemory<double>[] all = [.. columns];
        if (all.Length == 0)
            throw new ArgumentException("A series needs at least one column.", nameof(columns));
        if (all[0].Length > MaxLength)
            throw new ArgumentException($"A series holds at most {MaxLength} rows.", nameof(columns));
        for (int k = 1; k < all.Length; k++)
        {
            if (all[k].Length != all[0].Length)
            {
                throw new ArgumentException(
                    $"Column {k} has {all[k].Length} rows, but column 0 has {all[0].Length}. Mark missing cells with NaN.",
                    nameof(columns));
            }
        }

        return new Series(all, default);
    }

    /// <summary>The cells of one column, counted from 0.</summary>
    public ReadOnlyMemory<double> Column(int index) => columns[index];

    /// <summary>The same rows, each with a weight that multiplies its cost. A row of weight 0 counts as missing.</summary>
    public Series WithWeights(ReadOnlyMemory<double> weights) => weights.Length == Length
        ? new Series(columns, weights)
        : throw new ArgumentException($"There are {weights.Length} weights for {Length} rows.", nameof(weights));

    internal Series Slice(int start, int end) => Map(cells => cells[start..end]);

    /// <summary>Applies one choice of rows to every column and to the weights.</summary>
    internal Series Map(Func<ReadOnlyMemory<double>, ReadOnlyMemory<double>> pickRows) =>
        new(Array.ConvertAll(columns, pickRows.Invoke), Weights.IsEmpty ? default : pickRows(Weights));

    /// <summary>One column, with the weights.</summary>
    internal Series Only(int column) => columns.Length == 1 ? this : new([columns[column]], Weights);

    /// <summary>The weights of some rows, or none where every row has weight 1.</summary>
    internal ReadOnlySpan<double> WeightsOf(int start, int end) => Weights.IsEmpty ? [] : Weights.Span[start..end];
}
