namespace GeomFpop.Formats.Samples;

/// <summary>One sample of an input: a series for each chromosome, all with the same columns.</summary>
/// <param name="Name">As typed in the file, or else after the file. <see cref="SampleNames"/> tells equal names apart.</param>
/// <param name="Columns">The names of the value columns.</param>
/// <param name="Series">The series that could be read, in order of first appearance.</param>
/// <param name="Failures">The series that could not.</param>
internal sealed record Sample(
    string Name, IReadOnlyList<string> Columns, IReadOnlyList<SampleSeries> Series, IReadOnlyList<SeriesFailure> Failures)
{
    /// <summary>Whether each column is named after a sample of its own, as it is after a join.</summary>
    public bool ColumnsAreSamples { get; init; }

    /// <summary>The names of the columns that a regression explains the values by.</summary>
    public IReadOnlyList<string> CovariateNames { get; init; } = [];

    /// <summary>
    /// Whether, in a join under <c>--call</c>, its last column is the allele frequencies of another sample. It is not stored.
    /// </summary>
    public bool SuppliesAlleles { get; init; }

    /// <summary>How many samples the input gives in all, for a progress bar. It is not stored.</summary>
    public int Siblings { get; init; } = 1;

    /// <summary>The number of values and covariates in all the series: a measure of the sample's memory and work.</summary>
    public long Cells => Series.Sum(series => (long)series.Length) * (Columns.Count + CovariateNames.Count);
}

/// <summary>A series that could not be read. The message names the file, the line and the column.</summary>
internal sealed record SeriesFailure(string? Chromosome, string Message);
