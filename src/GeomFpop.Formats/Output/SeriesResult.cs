using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Output;

/// <summary>The segmentation of one series under one setting. It stands alone: writers do not need the series.</summary>
internal sealed record SeriesResult
{
    public required string Sample { get; init; }

    public string? Chromosome { get; init; }

    /// <summary>The names of the value columns.</summary>
    public required IReadOnlyList<string> Columns { get; init; }

    /// <inheritdoc cref="Sample.ColumnsAreSamples"/>
    public bool ColumnsAreSamples { get; init; }

    /// <summary>What the segments' starts and ends mean.</summary>
    public Coordinates Coordinates { get; init; }

    /// <inheritdoc cref="SampleSeries.Clock"/>
    public Clock? Clock { get; init; }

    /// <summary>What <c>--model auto</c> or <c>--period auto</c> chose; null without them.</summary>
    public AutomaticChoice? Choice { get; init; }

    /// <summary>How the series was centred under <c>--call</c>; null without it.</summary>
    public Centring? Centring { get; init; }

    /// <summary>As <c>--model</c> spells it: one name, or one for each column with commas between them.</summary>
    public required string Model { get; init; }

    public required string Method { get; init; }

    /// <summary>Each column's noise sd; NaN for a column that has none.</summary>
    public required double[] Sigma { get; init; }

    /// <summary>Each column's negative binomial phi (NaN for other models), or null if no column has one.</summary>
    public double[]? Dispersion { get; init; }

    /// <summary>Each column's least sd (NaN for a model without one), or null if no column has one.</summary>
    public double[]? SigmaFloor { get; init; }

    /// <summary>What each segment's parameters are, column by column. It is empty if the models fit only means.</summary>
    public IReadOnlyList<ParameterName> Parameters { get; init; } = [];

    /// <summary>The level of the changes' intervals, between 0 and 1; null if there are none.</summary>
    public double? Confidence { get; init; }

    /// <summary>In a sweep, the setting as the user would type it, such as <c>2bic</c>. Null where there is only one.</summary>
    public string? Setting { get; init; }

    /// <summary>The number used; null where the number of changes was fixed instead.</summary>
    public double? Penalty { get; init; }

    /// <summary>For a range: the least penalty at which this result is optimal.</summary>
    public double? PenaltyFrom { get; init; }

    /// <summary>For a range: the greatest penalty at which this result is optimal.</summary>
    public double? PenaltyTo { get; init; }

    /// <summary>The cost without the penalty.</summary>
    public required double Cost { get; init; }

    /// <summary>At least one segment. Together they cover every row, in order.</summary>
    public required IReadOnlyList<SegmentResult> Segments { get; init; }

    /// <summary>The engine's time; null without <c>--stats</c>.</summary>
    public double? Seconds { get; init; }

    /// <summary>The engine's processor time; null without <c>--stats</c>.</summary>
    public double? CpuSeconds { get; init; }

    /// <summary>The candidates alive at the end; null without <c>--stats</c>.</summary>
    public long? Candidates { get; init; }

    /// <summary>The series' rows, missing ones included.</summary>
    public int Rows => Segments[^1].To;

    public int Changes => Segments.Count - 1;

    /// <summary>A position for people: an epoch number is a date, and a time has the offset that it came with.</summary>
    public Cell Shown(double position)
    {
        double moment = position * (Clock?.MillisecondsPerPosition ?? double.NaN);
        if (!Clock.IsDate(moment))
            return Cell.Position(position, Coordinates);
        if (Clock!.OffsetAt(moment) is not { } offset)
            return Cell.Position(moment, Coordinates.DateTime);
        bool isPlainDate = Coordinates == Coordinates.Date && offset.Milliseconds == 0;
        return isPlainDate
            ? Cell.Position(moment, Coordinates.Date)
            : $"{Cell.Position(moment + offset.Milliseconds, Coordinates.DateTime)}{offset}";
    }

    /// <summary>The one number that stands for a column of a segment: its fitted level or proportion, or else its mean.</summary>
    public double ValueOf(SegmentResult segment, int column)
    {
        for (int i = 0; i < Parameters.Count; i++)
        {
            if (Parameters[i] is { Name: "level" or "proportion" } parameter && parameter.Column == column)
                return segment.Parameters[i];
        }

        return segment.Means[column];
    }
}

/// <summary>What was chosen for a series.</summary>
/// <param name="Description">The choice in words.</param>
/// <param name="Options">The options that give the same result in place of <c>auto</c>, with spaces between them.</param>
internal sealed record AutomaticChoice(string Description, string Options);

/// <summary>What a called series' levels are measured from.</summary>
/// <param name="Shift">What was subtracted from every log ratio of the sample.</param>
/// <param name="Baseline">The centred level that is neutral. It is 0 but for X and Y, and NaN for a Y that is absent.</param>
internal sealed record Centring(double Shift, double Baseline)
{
    /// <summary>The rows on the scale of the levels. A bin without reads becomes missing.</summary>
    public SampleSeries Apply(SampleSeries rows)
    {
        double[] centred = rows.Values[0].ToArray();
        foreach (ref double value in centred.AsSpan())
            value = value < CopyNumberScales.NoReadsBelow ? double.NaN : value - Shift;
        return rows with { Values = [centred, .. rows.Values[1..]] };
    }
}

/// <summary>What <c>--call</c> says of a segment.</summary>
/// <param name="IsFocal">Whether it is a focal event.</param>
/// <param name="Imbalance">How far its major allele's frequency lies above that of the sample's balanced parts, or NaN.</param>
/// <param name="Name">The call. It is null until thresholds are applied for the output, and where there is no value.</param>
internal sealed record SegmentCall(bool IsFocal, double Imbalance, string? Name = null);

/// <summary>One segment.</summary>
/// <param name="From">How many of the series' rows lie before it: the change point, for all but the first.</param>
/// <param name="To">How many lie before it or in it.</param>
/// <param name="Start">Its first position: see <see cref="SampleSeries.Extent"/>.</param>
/// <param name="End">Its last position.</param>
/// <param name="Count">Its rows that hold a value.</param>
/// <param name="Means">Each column's mean in the input's units; NaN where the column has no value here.</param>
/// <param name="Gain">How much the cost would rise without the change before it; null for the first segment.</param>
internal sealed record SegmentResult(int From, int To, double Start, double End, int Count, double[] Means, double? Gain)
{
    /// <summary>In a sweep, the share of the swept range, from 0 to 1, over which the change before it persists.</summary>
    public double? Persistence { get; init; }

    /// <summary>The values of <see cref="SeriesResult.Parameters"/>; NaN where their column has no value here.</summary>
    public double[] Parameters { get; init; } = [];

    /// <summary>Where the change before it may lie; null for the first segment, and without a confidence level.</summary>
    public ChangeInterval? Interval { get; init; }

    /// <summary>It is null without <c>--call</c>.</summary>
    public SegmentCall? Call { get; init; }

    /// <summary>Whether a gap longer than <c>--max-gap</c> lies before it, across which nothing is drawn or counted.</summary>
    public bool FollowsGap { get; init; }
}

/// <summary>Names one of the numbers that a model fits to each segment.</summary>
/// <param name="Column">An index into <see cref="SeriesResult.Columns"/>.</param>
/// <param name="Name">The parameter, such as <c>sd</c>, or the list that it is in, such as <c>coefficients</c>.</param>
/// <param name="Member">Which one of a list it is: a covariate, "lag 1" or another column. It is null outside a list.</param>
internal sealed record ParameterName(int Column, string Name, string? Member);

/// <summary>The confidence interval of a change. Both its ends are included.</summary>
/// <param name="First">The earliest change point.</param>
/// <param name="Last">The latest change point.</param>
/// <param name="Start">The earliest start of the segment after the change, as a position.</param>
/// <param name="End">The latest start of that segment.</param>
internal sealed record ChangeInterval(int First, int Last, double Start, double End);
