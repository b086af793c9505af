using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>
/// How a table is read: the column that has each role (-1 for none), and how its numbers and dates are spelled.
/// </summary>
internal sealed class TablePlan
{
    public int Sample { get; init; } = -1;

    public int Chromosome { get; init; } = -1;

    public int Position { get; init; } = -1;

    /// <summary>A column of times of day, which are added to the position's dates.</summary>
    public int Clock { get; init; } = -1;

    public int End { get; init; } = -1;

    public int Weight { get; init; } = -1;

    public List<int> Values { get; } = [];

    /// <summary>Columns that would be values if they held numbers.</summary>
    public List<int> Passed { get; } = [];

    /// <summary>Values that are taken on trust, since no cell of theirs has been seen filled.</summary>
    public List<int> Unproven { get; } = [];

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

    public bool IsDated(int column) => Dated && (column == Position || column == End);

    public RowShape Shape(Reading reading, TableHead head, Coordinates coordinates)
    {
        string[] values = new string[Values.Count];
        for (int k = 0; k < values.Length; k++)
            values[k] = head.Names[Values[k]];
        return new()
        {
            Values = values,
            Position = Clock < 0 ? head.NameOf(Position) : $"{head.Names[Position]} + {head.Names[Clock]}",
            End = head.NameOf(End),
            Weight = head.NameOf(Weight),
            WeighsByWidth = reading.Options.Weights == ReadOptions.Width,
            Coordinates = coordinates,
            HasNames = head.HasNames,
        };
    }

    /// <summary>The names of the columns that have no role.</summary>
    public List<string> Unused(TableHead head)
    {
        List<string> unused = [];
        bool[] used = new bool[head.Width];
        foreach (int column in Stored)
            used[column] = true;
        for (int column = 0; column < head.Width; column++)
        {
            if (!used[column] && column != Sample && column != Chromosome && column != Clock)
                unused.Add(head.Names[column]);
        }

        return unused;
    }

    /// <summary>Whether rows that were read under another plan are just what this one would give.</summary>
    public bool ReadsAs(TablePlan other) =>
        Sample == other.Sample && Dated == other.Dated && Decimal == other.Decimal && DateOrder == other.DateOrder
        && Position == other.Position && Clock == other.Clock && Stored.SequenceEqual(other.Stored);
}
