namespace GeomFpop.Engine;

/// <summary>The data cannot be segmented as asked. The message says why and what to do; the properties say where.</summary>
public sealed class SeriesException : Exception
{
    internal SeriesException(string problem, int? row = null, int? column = null, bool inWeights = false)
        : base(Place(row, column, inWeights) + problem)
    {
        Problem = problem;
        Row = row;
        Column = column;
        InWeights = inWeights;
    }

    /// <summary>The message without its place, for callers that know the rows by other names.</summary>
    public string Problem { get; }

    /// <summary>The row at fault, counted from 0, if there is one.</summary>
    public int? Row { get; }

    /// <summary>The column at fault, counted from 0, if there is one.</summary>
    public int? Column { get; }

    /// <summary>Whether the fault is in the row's weight.</summary>
    public bool InWeights { get; }

    private static string Place(int? row, int? column, bool inWeights) => (row, column) switch
    {
        (not null, _) when inWeights => $"Weight of row {row}: ",
        (not null, not null) => $"Row {row}, column {column}: ",
        (not null, null) => $"Row {row}: ",
        (null, not null) => $"Column {column}: ",
        _ => "",
    };
}
