using GeomFpop.Engine.Modelling;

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

    private Series(ReadOnlyMemory<double>[] columns, ReadOnlyMemory<double> weights, SeriesInputs? inputs = null)
    {
        this.columns = columns;
        Weights = weights;
        Inputs = inputs ?? SeriesInputs.None;
    }

    /// <summary>The number of rows, missing ones included.</summary>
    public int Length => columns[0].Length;

    /// <summary>The number of columns, which the paper calls p.</summary>
    public int ColumnCount => columns.Length;

    /// <summary>One weight for each row, or empty where every row has weight 1.</summary>
    public ReadOnlyMemory<double> Weights { get; }

    /// <summary>What some models use besides the values.</summary>
    internal SeriesInputs Inputs { get; }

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
    public Series WithWeights(ReadOnlyMemory<double> weights) => new(columns, OneForEachRow(weights, nameof(weights)), Inputs);

    /// <summary>The same rows, with the positions that <see cref="Model.Trend"/> draws its lines against.</summary>
    /// <remarks>Without them, the position is the row's number, counted from 1.</remarks>
    public Series WithPositions(ReadOnlyMemory<double> positions) =>
        With(Inputs with { Positions = OneForEachRow(positions, nameof(positions)) });

    /// <summary>The same rows, with the columns that <see cref="Model.Regression"/> explains the values by.</summary>
    /// <remarks>A row in which a covariate is NaN counts as missing.</remarks>
    public Series WithCovariates(IEnumerable<ReadOnlyMemory<double>> covariates) =>
        With(Inputs with { Covariates = [.. covariates.Select(column => OneForEachRow(column, nameof(covariates)))] });

    /// <summary>The same rows, with each one's number of trials for <see cref="Model.Binomial"/>.</summary>
    /// <remarks>Without them, each row is one trial. A row whose trials are 0 or NaN counts as missing.</remarks>
    public Series WithTrials(ReadOnlyMemory<double> trials) =>
        With(Inputs with { Trials = OneForEachRow(trials, nameof(trials)) });

    internal Series With(SeriesInputs inputs) => new(columns, Weights, inputs);

    internal Series WithoutWeights() => new(columns, default, Inputs);

    /// <summary>Other values in the same rows.</summary>
    internal Series WithColumns(IEnumerable<ReadOnlyMemory<double>> values) => new([.. values], Weights, Inputs);

    internal Series Slice(int start, int end) => Map(cells => cells[start..end]);

    /// <summary>Applies one choice of rows to every column, to the weights and to the inputs.</summary>
    internal Series Map(Func<ReadOnlyMemory<double>, ReadOnlyMemory<double>> pickRows) =>
        new(Array.ConvertAll(columns, pickRows.Invoke), Weights.IsEmpty ? default : pickRows(Weights), Inputs.Map(pickRows));

    /// <summary>One column with the weights, and then some more columns.</summary>
    internal Series Only(int column, params ReadOnlyMemory<double>[] more) =>
        columns.Length == 1 && more.Length == 0 && Inputs.IsEmpty ? this : new([columns[column], .. more], Weights);

    /// <summary>The weights of some rows, or none where every row has weight 1.</summary>
    internal ReadOnlySpan<double> WeightsOf(int start, int end) => Weights.IsEmpty ? [] : Weights.Span[start..end];

    private ReadOnlyMemory<double> OneForEachRow(ReadOnlyMemory<double> cells, string name) =>
        cells.Length == Length ? cells : throw new ArgumentException($"There are {cells.Length} {name} for {Length} rows.", name);
}
