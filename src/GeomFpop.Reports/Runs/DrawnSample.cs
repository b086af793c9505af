using System.Collections.Concurrent;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>What the page needs to draw one sample: a pack each of results, positions and values, for Web/sample.js.</summary>
internal sealed class DrawnSample
{
    private readonly int[] decimals;

    /// <summary>For each column, the points of each series.</summary>
    private ColumnPoints[][] columns;

    /// <summary>Each covariate's values, one series after another. The page computes fitted values from them.</summary>
    private double[][] covariates;

    /// <param name="index">Its place in the list of samples.</param>
    /// <param name="sample">The sample.</param>
    /// <param name="mostValues">If it has more values than this, it is thinned at once.</param>
    public DrawnSample(int index, SolvedSample sample, long mostValues)
    {
        SolvedSample typed = sample;
        sample = typed.ForDrawing();
        Index = index;
        Columns = sample.Columns;
        Coordinates = sample.Coordinates;
        Offset = sample.Offset;
        Changes = ShownChange.Of(sample)
            ?.Zip(ShownChange.Of(typed)!, (drawn, told) => drawn with { Places = told.Places }).ToArray();
        Values = sample.Values;
        Kept = sample.Values;
        SampleSeries[] rows = [.. sample.Series.Select(series => series.ReadRows())];
        SeriesResult first = sample.Series[0].Featured;
        ColumnLine[] lines = ColumnLine.Of(first);
        columns = [.. lines.Select((line, c) => Array.ConvertAll(rows, series => ColumnPoints.Of(series, c, line)))];
        covariates = [.. rows[0].Covariates.Select((_, k) => rows.SelectMany(series => series.Covariates[k]).ToArray())];
        decimals = Array.ConvertAll(columns, ColumnPoints.Decimals);
        if (Legend.Of(first, lines) is { } legend)
            Fitted =
                new FitDescription(legend, lines, first.Parameters, SlopeUnit.Of(first), first.SigmaFloor, covariates.Length);
        Thin(mostValues);
        (Results, SkipsFits) = ResultsPack.Of(sample, rows, decimals);
    }

    public int Index { get; }

    public IReadOnlyList<string> Columns { get; }

    public Coordinates Coordinates { get; }

    public UtcOffset? Offset { get; }

    /// <summary>The table of changes, or null if there is none.</summary>
    public ShownChange[]? Changes { get; }

    /// <summary>How many values the sample has.</summary>
    public long Values { get; }

    /// <summary>How many of them are left after thinning.</summary>
    public long Kept { get; private set; }

    /// <summary>How many values the page must hold, with those of the covariates.</summary>
    public long Held => Kept + covariates.Sum(covariate => (long)covariate.Length);

    /// <summary>Null if the results hold nothing but means.</summary>
    public FitDescription? Fitted { get; private set; }

    /// <summary>Whether means are drawn in place of fitted values, because those need more rows than the page holds.</summary>
    public bool SkipsFittedValues { get; private set; }

    public bool IsThinned => Kept < Values;

    /// <summary>Whether some fits of a sweep have their cost and number of changes here, but not their segments.</summary>
    public bool SkipsFits { get; }

    /// <summary>The pack that <see cref="ResultsPack"/> made. Thinning does not change it.</summary>
    public byte[] Results { get; }

    /// <summary>Gives up the fitted values first, since they need every row, and then thins the points.</summary>
    public void Thin(long mostValues)
    {
        if (Held > mostValues)
            GiveUpFittedValues();
        if (Kept <= mostValues)
            return;
        double share = (double)mostValues / Kept;
        columns = Array.ConvertAll(columns, column => Array.ConvertAll(column, points => points.Thin(share)));
        Kept = columns.Sum(ColumnPoints.CountAll);
    }

    /// <summary>Packs the series' lengths and positions. The columns share them, unless thinning has made them differ.</summary>
    /// <param name="known">Earlier packs by their hash. Samples that have the same positions get the same pack.</param>
    public byte[] PackPositions(ConcurrentDictionary<UInt128, byte[]> known)
    {
        var pack = new ArrayPack();
        foreach (ColumnPoints[] column in IsThinned ? columns : columns[..1])
        {
            pack.AddExact(column, points => points.Count);
            pack.AddExact(Concatenate(column, points => points.Positions()), rising: true);
        }

        return known.GetOrAdd(pack.Hash, _ => pack.Compress());
    }

    public byte[] PackValues()
    {
        var pack = new ArrayPack();
        foreach ((int c, ColumnPoints[] column) in columns.Index())
            pack.AddRounded(Concatenate(column, points => points.Y), decimals[c]);

        // Nearly collinear covariates have large coefficients, which would magnify any rounding.
        foreach (double[] covariate in covariates)
            pack.AddExact(covariate);
        return pack.Compress();
    }

    private static double[] Concatenate(ColumnPoints[] column, Func<ColumnPoints, double[]> part)
    {
        List<double> all = new(column.Sum(points => points.Count));
        foreach (ColumnPoints points in column)
            all.AddRange(part(points));
        return [.. all];
    }

    private void GiveUpFittedValues()
    {
        covariates = [];
        if (Fitted is null || Fitted.Lines.All(line => line.Coefficients.Count == 0))
            return;
        ColumnLine[] lines = [.. Fitted.Lines.Select(line => line.WithoutCoefficients())];
        Fitted = Fitted with { Legend = Fitted.Legend with { Line = Legend.NameOf(lines) }, Lines = lines, Covariates = 0 };
        SkipsFittedValues = true;
    }
}
