namespace GeomFpop.Formats.Samples;

/// <summary>The rows of one sample on one chromosome, in their order. Arrays may be shared: do not write to them.</summary>
internal sealed record SampleSeries
{
    /// <summary>The chromosome as it was typed, or null where the input has none.</summary>
    public string? Chromosome { get; init; }

    /// <summary>The cells of each column, which may be a host's own. NaN is a missing cell; no value is infinite.</summary>
    public required Memory<double>[] Values { get; init; }

    public double[]? Weights { get; init; }

    /// <summary>An array for each of <see cref="Sample.CovariateNames"/>. NaN is a missing cell.</summary>
    public double[][] Covariates { get; init; } = [];

    /// <summary>Each row's number of trials, or null if there is no such column. NaN is a missing cell.</summary>
    public double[]? Trials { get; init; }

    /// <summary>Where each row starts, or null where rows are only numbered.</summary>
    public double[]? Positions { get; init; }

    /// <summary>Where each row ends, or null where rows are points.</summary>
    public double[]? Ends { get; init; }

    public Coordinates Coordinates { get; init; }

    /// <summary>Whether some position lies below the one before, since the file's order was kept.</summary>
    public bool GoesBack { get; init; }

    /// <summary>Null unless the positions are epoch numbers, or times that came with an offset.</summary>
    public Clock? Clock { get; init; }

    /// <summary>Where each column of values came from.</summary>
    public required CellOrigins[] Origins { get; init; }

    /// <summary>Where the weights came from.</summary>
    public CellOrigins? WeightOrigins { get; init; }

    public int Length => Values[0].Length;

    /// <summary>
    /// Names a cell for a message: "a.tsv, line 7, column depth". Both numbers count from 0, as the engine's do.
    /// </summary>
    public string Locate(int row, int column) => Origins[column].Locate(row);

    /// <summary>Whether a row has a value in some column, and a weight above 0.</summary>
    public bool HasValue(int row)
    {
        foreach (Memory<double> column in Values)
        {
            if (!double.IsNaN(column.Span[row]))
                return Weights is null || Weights[row] > 0;
        }

        return false;
    }

    /// <summary>Names a row's weight for a message.</summary>
    public string LocateWeight(int row) => (WeightOrigins ?? Origins[0]).Locate(row);

    /// <summary>Where the rows from <paramref name="from"/> up to but excluding <paramref name="to"/> lie.</summary>
    public (double Start, double End) Extent(int from, int to)
    {
        if (Positions is null)
            return (from + 1, to);
        if (Ends is null)
            return (Positions[from], Positions[to - 1] + (Coordinates == Coordinates.ZeroBased ? 1 : 0));

        if (GoesBack)
            return (Positions[from], Ends[to - 1]);

        // Bins may overlap or nest: a segment reaches as far as any of its bins, but stops where the next segment starts.
        double end = Ends[from];
        for (int row = from + 1; row < to; row++)
            end = Math.Max(end, Ends[row]);
        if (to < Length && end >= Positions[to])
        {
            bool includesEnd = Coordinates.CountsFromOne() && double.IsInteger(Positions[to]) && double.IsInteger(end);
            end = Math.Max(Positions[to - 1], includesEnd ? Positions[to] - 1 : Positions[to]);
        }

        return (Positions[from], end);
    }

    /// <summary>
    /// The series with positions that never go back, for measuring and drawing: a step back counts as long as the latest step
    /// forward. That is the true time where a clock was set back.
    /// </summary>
    public SampleSeries Unwound()
    {
        if (!GoesBack)
            return this;
        double[] unwound = [.. Positions!];
        double? stepForward = null;
        for (int row = 1; row < unwound.Length; row++)
        {
            double step = Positions![row] - Positions[row - 1];
            stepForward = step > 0 ? step : stepForward;
            unwound[row] = unwound[row - 1] + (step >= 0 ? step : stepForward ?? -step);
        }

        return this with { Positions = unwound, Ends = null, GoesBack = false };
    }
}
