namespace GeomFpop.Formats.Samples;

/// <summary>Says what the numbers of a stored row are, and which columns they came from.</summary>
/// <remarks>
/// A row's slots hold its position, end, weight, trials and covariates, where it has them, and then its values.
/// </remarks>
internal sealed record RowShape
{
    public const int PositionSlot = 0;
    public const int EndSlot = 1;

    /// <summary>The names of the value columns.</summary>
    public required string[] Values { get; init; }

    /// <summary>
    /// The name of the column of positions, or null if there is none. The same holds for the end, the weight and the trials.
    /// </summary>
    public string? Position { get; init; }

    public string? End { get; init; }

    public string? Weight { get; init; }

    public string? Trials { get; init; }

    public string[] Covariates { get; init; } = [];

    /// <summary>Whether each row's weight is its width. There is then no column of weights.</summary>
    public bool WeighsByWidth { get; init; }

    public Coordinates Coordinates { get; init; }

    public Clock? Clock { get; init; }

    /// <summary>If the stored positions are epoch times that are to become dates, the milliseconds in their unit.</summary>
    public double? EpochUnit { get; init; }

    /// <summary>The samples that the columns' names make, as in a SNP array's export. It is null for other inputs.</summary>
    public ColumnSet[]? ColumnSets { get; init; }

    /// <summary>The sample of rows that do not name one. Null stands for the file's name.</summary>
    public string? Sample { get; init; }

    /// <summary>
    /// Whether the input names its columns. If it does not, a name alone would not tell one input from another.
    /// </summary>
    public bool HasNames { get; init; } = true;

    /// <summary>The index among the values of CNVkit's log2, in which very low numbers mean "missing"; or -1.</summary>
    public int CnvKitLog2 { get; init; } = -1;

    /// <summary>The numbers that the format or the file's own remarks use for a missing value.</summary>
    public IReadOnlyList<MissingCode> MissingCodes { get; init; } = [];

    /// <inheritdoc cref="Tables.TablePlan.HoldsOnlyBaf"/>
    public bool HoldsOnlyBaf { get; init; }

    /// <inheritdoc cref="Samples.Sample.SuppliesAlleles"/>
    public bool SuppliesAlleles { get; init; }

    /// <summary>Whether the positions lie on chromosomes, where the order of a file's rows means nothing.</summary>
    public bool IsOnGenome { get; init; }

    /// <summary>
    /// Whether the names in the sample column say too little by themselves, so that the file's name goes first.
    /// </summary>
    public bool PrefixesFileName { get; init; }

    /// <summary>Whether this is a genome browser's track. Its rows come sorted, and may be runs of equal coverage.</summary>
    public bool IsTrack { get; init; }

    /// <summary>Columns of text that have no role. If positions repeat, one of them may tell several series apart.</summary>
    public IReadOnlyList<string> TextColumns { get; init; } = [];

    public int WeightSlot => (Position is null ? 0 : 1) + (End is null ? 0 : 1);

    public int TrialsSlot => WeightSlot + (Weight is null ? 0 : 1);

    public int FirstCovariateSlot => TrialsSlot + (Trials is null ? 0 : 1);

    public int FirstValueSlot => FirstCovariateSlot + Covariates.Length;

    public int Width => FirstValueSlot + Values.Length;
}

/// <summary>Value columns that make a sample.</summary>
/// <param name="Name">What the columns say the sample is called; null if they do not.</param>
/// <param name="Columns">Indexes into <see cref="RowShape.Values"/>.</param>
/// <param name="Names">What the sample calls them.</param>
internal sealed record ColumnSet(string? Name, int[] Columns, string[] Names);
