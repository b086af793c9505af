namespace GeomFpop.Formats;

/// <summary>How a table is read: the column that has each role (-1 for none), and how its numbers and dates are spelled.</summary>
internal sealed class TablePlan
{
    public required int Sample { get; init; }

    public required int Chromosome { get; init; }

    public required int Position { get; init; }

    public required int End { get; init; }

    public required int Weight { get; init; }

    public required List<int> Values { get; init; }

    /// <summary>Columns that would be values if they held numbers.</summary>
    public required List<int> Passed { get; init; }

    /// <summary>Values that are taken on trust, since no cell of theirs has been seen filled.</summary>
    public required List<int> Unproven { get; init; }

    public required bool Dated { get; init; }

    public DecimalMark? Decimal { get; set; }

    public DateOrder? DateOrder { get; set; }

    /// <summary>The columns that are stored, in the order of <see cref="RowShape"/>.</summary>
    public List<int> Stored
    {
        get
        {
            List<int> stored = [Position, End, Weight];
            stored.RemoveAll(column => column < 0);
            stored.AddRange(Values);
            return stored;
        }
    }

    /// <summary>Whether rows that were read under another plan are just what this one would give.</summary>
    public bool ReadsAs(TablePlan other) =>
        Sample == other.Sample && Dated == other.Dated && Decimal == other.Decimal && DateOrder == other.DateOrder
        && Position == other.Position && Stored.SequenceEqual(other.Stored);
}
