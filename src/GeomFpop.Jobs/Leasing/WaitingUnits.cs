namespace GeomFpop.Jobs.Leasing;

/// <summary>
/// The units that wait for a thread. They stand in lines, each of units with about the same memory and the same failures. Only
/// the first of each line is ever considered, so finding a unit that fits takes no longer when a million are waiting.
/// </summary>
internal sealed class WaitingUnits
{
    private const int LinesForEachDoubling = 4;

    private static readonly Comparer<BoardUnit> ByOrder = Comparer<BoardUnit>.Create((a, b) => a.Order.CompareTo(b.Order));

    private readonly Dictionary<(int Size, bool IsLastTry, string FailedOn), SortedSet<BoardUnit>> lines = [];

    public int Count { get; private set; }

    /// <summary>The first unit of each line, in the order in which they are handed out.</summary>
    public IEnumerable<BoardUnit> Firsts => lines.Values.Select(line => line.Min!).Order(ByOrder);

    /// <summary>Adds a unit, whose failures must not change while it waits.</summary>
    public void Add(BoardUnit unit)
    {
        if (!lines.TryGetValue(LineOf(unit), out SortedSet<BoardUnit>? line))
            lines[LineOf(unit)] = line = new(ByOrder);
        if (line.Add(unit))
            Count++;
    }

    public void Remove(BoardUnit unit)
    {
        if (!lines.TryGetValue(LineOf(unit), out SortedSet<BoardUnit>? line) || !line.Remove(unit))
            return;
        Count--;
        if (line.Count == 0)
            lines.Remove(LineOf(unit));
    }

    private static (int, bool, string) LineOf(BoardUnit unit) =>
        ((int)(LinesForEachDoubling * Math.Log2(1.0 + unit.Summary.Memory)), unit.IsLastTry, string.Join(' ', unit.FailedOn));
}
