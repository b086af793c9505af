namespace GeomFpop.Formats.Samples;

/// <summary>
/// What the numbers of a stored row are: the position, the end and the weight where there are any, then the values.
/// </summary>
internal sealed record RowShape
{
    /// <summary>The names of the value columns.</summary>
    public required string[] Values { get; init; }

    public string? Position { get; init; }

    public string? End { get; init; }

    public string? Weight { get; init; }

    /// <summary>Weights each row by its length.</summary>
    public bool WeighsByWidth { get; init; }

    public Coordinates Coordinates { get; init; }

    /// <summary>The samples that the value columns make. Null if they make one, or with <c>--separately</c> one each.</summary>
    public ColumnSet[]? Sets { get; init; }

    /// <summary>The name of rows that have no sample column. Null for the file's name.</summary>
    public string? Sample { get; init; }

    /// <summary>
    /// Whether the input names its columns. If it does not, a name alone would not tell one input from another.
    /// </summary>
    public bool HasNames { get; init; } = true;

    /// <summary>A value column in which numbers below -15 are missing, as in CNVkit's log2; or -1.</summary>
    public int FlooredColumn { get; init; } = -1;

    /// <summary>Whether this is a genome browser's track. Its rows come sorted, and may be runs of equal coverage.</summary>
    public bool IsTrack { get; init; }

    /// <summary>Columns of text that have no role. If positions repeat, one of them may tell several series apart.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public int WeightSlot => (Position is null ? 0 : 1) + (End is null ? 0 : 1);

    public int FirstValueSlot => WeightSlot + (Weight is null ? 0 : 1);

    public int Width => FirstValueSlot + Values.Length;
}

/// <summary>Value columns that make a sample.</summary>
/// <param name="Name">What the columns say the sample is called; null if they do not.</param>
/// <param name="Columns">Indexes into <see cref="RowShape.Values"/>.</param>
/// <param name="Names">What the sample calls them.</param>
internal sealed record ColumnSet(string? Name, int[] Columns, string[] Names);
