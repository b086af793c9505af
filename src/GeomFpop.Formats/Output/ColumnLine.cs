using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Output;

/// <summary>
/// Says what is drawn over a column's points. It goes by the names of the parameters, so it needs to know no model. Each number
/// here is an index into a segment's parameters. The report's fitted.js draws the same lines from it.
/// </summary>
/// <param name="Name">What a legend calls the line.</param>
/// <param name="Constant">The line's level or intercept. Without one, the line is the segment's mean.</param>
internal sealed record ColumnLine(string Name, int? Constant)
{
    /// <summary>A band reaches this many sds to each side of its line.</summary>
    public const int SdsOfBand = 2;

    private static readonly ColumnLine Mean = new("segment mean", Constant: null);

    /// <summary>What the position is multiplied by.</summary>
    public int? Slope { get; init; }

    /// <summary>What each covariate is multiplied by, and then each of the column's own last values.</summary>
    public IReadOnlyList<int> Coefficients { get; init; } = [];

    /// <summary>The sd that gives the band its width.</summary>
    public int? Sd { get; init; }

    /// <summary>Whether the line is a share of trials. The points must then be divided by their trials too.</summary>
    public bool IsProportion { get; init; }

    /// <summary>Whether the line is a major allele's frequency. It is then drawn a second time, mirrored about a half.</summary>
    public bool IsMirrored { get; init; }

    /// <summary>Gives a line for each of a result's columns.</summary>
    public static ColumnLine[] Of(SeriesResult result)
    {
        if (result.Centring is not null)
            return result.Columns.Count == 1 ? [Mean] : [Mean, Mean with { IsMirrored = true }];
        var indices = result.Parameters.Index().ToLookup(entry => (entry.Item.Column, entry.Item.Name), entry => entry.Index);
        return [.. Enumerable.Range(0, result.Columns.Count).Select(column => Of(name => [.. indices[(column, name)]]))];
    }

    /// <summary>What to draw where the rows that the coefficients multiply are not at hand.</summary>
    public ColumnLine WithoutCoefficients() => Coefficients.Count > 0 ? Mean with { Sd = Sd } : this;

    /// <summary>The height of a straight line at a position. It is NaN if the column has no value in the segment.</summary>
    public double HeightAt(SegmentResult segment, int column, double position) =>
        (Constant is int constant ? segment.Parameters[constant] : segment.Means[column])
        + (Slope is int slope ? segment.Parameters[slope] * position : 0);

    /// <summary>How far the band reaches to each side of the line, or NaN if there is no band.</summary>
    public double HalfBand(SegmentResult segment) => Sd is int sd ? SdsOfBand * segment.Parameters[sd] : double.NaN;

    /// <summary>A column's values, on the scale of the line.</summary>
    public double[] Values(SampleSeries rows, int column)
    {
        double[] values = rows.Values[column].ToArray();
        for (int row = 0; IsProportion && row < rows.Trials?.Length; row++)
            values[row] = rows.Trials[row] > 0 ? values[row] / rows.Trials[row] : double.NaN;
        return values;
    }

    /// <summary>The line's height at each row. It is NaN where a covariate or an earlier value is missing.</summary>
    public double[] FittedValues(SampleSeries rows, int column, IReadOnlyList<SegmentResult> segments)
    {
        double[] fitted = new double[rows.Length];
        foreach (SegmentResult segment in segments)
        {
            for (int row = segment.From; row < segment.To; row++)
                fitted[row] = HeightAt(segment, column, rows.Positions?[row] ?? row + 1);
            foreach ((int term, int coefficient) in Coefficients.Index())
            {
                int lag = Math.Max(0, term - rows.Covariates.Length + 1);
                ReadOnlySpan<double> values = lag == 0 ? rows.Covariates[term] : rows.Values[column].Span;
                for (int row = segment.From; row < segment.To; row++)
                    fitted[row] += row < lag ? double.NaN : segment.Parameters[coefficient] * values[row - lag];
            }
        }

        return fitted;
    }

    private static ColumnLine Of(Func<string, int[]> indicesOf)
    {
        ColumnLine line = Mean;
        if (IndexOf("level") is int level)
            line = new("level", level);
        else if (IndexOf("proportion") is int proportion)
            line = new("proportion", proportion) { IsProportion = true };
        else if (indicesOf("coefficients") is [_, ..] coefficients)
            line = new("fitted values", IndexOf("intercept")) { Coefficients = coefficients };
        else if (IndexOf("intercept") is int intercept)
            line = new("fitted line", intercept) { Slope = IndexOf("slope") };
        return line with { Sd = IndexOf("sd") };

        int? IndexOf(string name) => indicesOf(name) is [int index] ? index : null;
    }
}
