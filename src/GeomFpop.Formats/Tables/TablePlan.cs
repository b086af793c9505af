using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>
/// How a table is read: the column that has each role (-1 for none), and the notation of its numbers and dates.
/// </summary>
internal sealed class TablePlan
{
    public int Sample { get; init; } = -1;

    public int Chromosome { get; init; } = -1;

    public int Position { get; init; } = -1;

    /// <summary>A column of times of day, which are added to the position's dates.</summary>
    public int TimeOfDay { get; init; } = -1;

    public int End { get; init; } = -1;

    public int Weight { get; init; } = -1;

    public int Trials { get; init; } = -1;

    public int[] Covariates { get; init; } = [];

    public List<int> Values { get; } = [];

    /// <summary>The columns that are left out, and would be values if they held numbers.</summary>
    public List<int> NonNumeric { get; } = [];

    /// <summary>The columns of numbers that are left out, since they identify or describe the rows.</summary>
    public List<int> Annotations { get; } = [];

    /// <summary>Those of the values whose surveyed cells were all missing, so that they may yet turn out to hold text.</summary>
    public List<int> AssumedValues { get; } = [];

    /// <summary>Whether the position and the end are dates or times.</summary>
    public required bool HasDates { get; init; }

    /// <summary>If the positions are epoch times, the milliseconds in their unit.</summary>
    public double? EpochUnit { get; init; }

    /// <summary>
    /// Whether epoch times become dates. They do unless a position's header or option names them, as output then keeps numbers.
    /// </summary>
    public bool WritesEpochAsDates { get; init; }

    /// <summary>Whether the second half of the values are the B-allele frequencies of the first.</summary>
    public bool HasBaf { get; set; }

    /// <summary>Whether the values are B-allele frequencies, and there are no log ratios.</summary>
    public bool HoldsOnlyBaf { get; set; }

    public DecimalMark? Decimal { get; set; }

    public DateOrder? DateOrder { get; set; }

    /// <summary>The columns that are stored, in the order of <see cref="RowShape"/>.</summary>
    public List<int> StoredColumns()
    {
        List<int> stored = [Position, End, Weight, Trials, .. Covariates];
        stored.RemoveAll(column => column < 0);
        stored.AddRange(Values);
        return stored;
    }

    public bool HoldsDates(int column) => HasDates && (column == Position || column == End);

    public RowShape Shape(ReadContext context, TableHead head, Coordinates coordinates)
    {
        string[] values = new string[Values.Count];
        for (int k = 0; k < values.Length; k++)
            values[k] = head.Names[Values[k]];
        return new()
        {
            Values = values,
            Position = TimeOfDay < 0 ? head.NameOf(Position) : $"{head.Names[Position]} + {head.Names[TimeOfDay]}",
            End = head.NameOf(End),
            Weight = head.NameOf(Weight),
            Trials = head.NameOf(Trials),
            Covariates = Array.ConvertAll(Covariates, column => head.Names[column]),
            WeighsByWidth = context.Options.Weights == ReadOptions.Width,
            Coordinates = WritesEpochAsDates ? Coordinates.DateTime : coordinates,
            EpochUnit = WritesEpochAsDates ? EpochUnit : null,
            HasNames = head.HasNames,
        };
    }

    /// <summary>The names of the columns that have no role.</summary>
    public List<string> UnusedNames(TableHead head)
    {
        List<string> unused = [];
        bool[] used = new bool[head.Width];
        foreach (int column in StoredColumns())
            used[column] = true;
        for (int column = 0; column < head.Width; column++)
        {
            if (!used[column] && column != Sample && column != Chromosome && column != TimeOfDay)
                unused.Add(head.Names[column]);
        }

        return unused;
    }

    /// <summary>Whether rows that were read under another plan are just what this one would give.</summary>
    public bool ReadsAs(TablePlan other) =>
        Sample == other.Sample && HasDates == other.HasDates && Decimal == other.Decimal && DateOrder == other.DateOrder
        && Position == other.Position && TimeOfDay == other.TimeOfDay && StoredColumns().SequenceEqual(other.StoredColumns());
}
