namespace GeomFpop.Formats.Samples;

/// <summary>The rows of one sample on one chromosome, while a <see cref="RowStore"/> gathers them.</summary>
internal sealed class RowGroup(string? chromosome)
{
    /// <summary>Stands for every column in <see cref="Faults"/>.</summary>
    public const int AllColumns = -1;

    public string? Chromosome => chromosome;

    public int Rows { get; set; }

    /// <summary>The first bad cell of each value column, in the order they were met.</summary>
    public OrderedDictionary<int, string>? Faults { get; private set; }

    /// <summary>The first of its runs that are still in memory, or -1.</summary>
    public int FirstRun { get; set; } = -1;

    public int LastRun { get; set; }

    /// <summary>Where its latest piece lies in the spool, or -1.</summary>
    public long LastPiece { get; set; } = -1;

    public bool HasFault(int column) => Faults?.ContainsKey(column) == true;

    public void AddFault(int column, string message) => (Faults ??= []).TryAdd(column, message);
}
