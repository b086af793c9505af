namespace GeomFpop.Pipeline.Aggregation;

/// <summary>What a row of the output stands for.</summary>
internal enum View
{
    /// <summary>A row for each segment.</summary>
    Segments,

    /// <summary>A row for each change.</summary>
    Changes,

    /// <summary>A row for each series and setting.</summary>
    Summary,

    /// <summary>A row for each setting, over all the series.</summary>
    Cohort,

    /// <summary>A row for each region of the genome in which the same numbers of samples gain and lose.</summary>
    GainsAndLosses,

    /// <summary>A row for each place where several samples change.</summary>
    Breakpoints,

    /// <summary>A row for each sample in each of the user's regions.</summary>
    Regions,
}
