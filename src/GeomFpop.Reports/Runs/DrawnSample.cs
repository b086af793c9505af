using System.Collections.Concurrent;
using GeomFpop.Formats.Samples;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>What the page needs to draw one sample: a pack each of results, positions and values, for Web/sample.js.</summary>
internal sealed class DrawnSample
{
    private readonly int[] decimals;

    /// <summary>For each column, the points of each series.</summary>
    private ColumnPoints[][] columns;

    /// <param name="index">Its place in the list of samples.</param>
    /// <param name="sample">The sample.</param>
    /// <param name="mostValues">If it has more values than this, it is thinned at once.</param>
    public DrawnSample(int index, SolvedSample sample, long mostValues)
    {
        Index = index;
        Columns = sample.Columns;
        Coordinates = sample.Coordinates;
        Values = sample.Values;
        Kept = sample.Values;
        columns = sample.ReadPoints();
        decimals = Array.ConvertAll(columns, ColumnPoints.Decimals);
        Thin(mostValues);
        (Results, SkipsFits) = ResultsPack.Of(sample, decimals);
    }

    public int Index { get; }

    public IReadOnlyList<string> Columns { get; }

    public Coordinates Coordinates { get; }

    /// <summary>How many values the sample has.</summary>
    public long Values { get; }

    /// <summary>How many of them are left after thinning.</summary>
    public long Kept { get; private set; }

    public bool IsThinned => Kept < Values;

    /// <summary>Whether some fits of a sweep have their cost and number of changes here, but not their segments.</summary>
    public bool SkipsFits { get; }

    /// <summary>The pack that <see cref="ResultsPack"/> made. Thinning does not change it.</summary>
    public byte[] Results { get; }

    public void Thin(long mostValues)
    {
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
        return pack.Compress();
    }

    private static double[] Concatenate(ColumnPoints[] column, Func<ColumnPoints, double[]> part)
    {
        List<double> all = new(column.Sum(points => points.Count));
        foreach (ColumnPoints points in column)
            all.AddRange(part(points));
        return [.. all];
    }
}
