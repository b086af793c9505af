using System.Collections.Concurrent;
using GeomFpop.Reports.Pages;
using GeomFpop.Storage;

namespace GeomFpop.Reports.Runs;

/// <summary>
/// Holds the samples whose data a report may carry, within bounds on memory and on the file's size. When they do not fit,
/// all the long ones are thinned alike. Only once that has gone as far as is useful are the last samples left out.
/// </summary>
internal sealed class SampleShelf
{
    /// <summary>As many points as a browser redraws without a lag.</summary>
    private const long MostValuesOfASample = 512_000;

    /// <summary>Four points for each pixel of a wide plot.</summary>
    private const long FewestValuesOfASample = 4_000;

    /// <summary>More than a page can hold, since a value takes at least a byte or so.</summary>
    private const long MostValues = 16_000_000;
    private const long MostResultBytes = 16_000_000;

    private readonly List<DrawnSample> samples = [];
    private long valuesOfASample = MostValuesOfASample;
    private long values;
    private long resultBytes;

    /// <summary>How many samples' rows the store could not give.</summary>
    public int Unreadable { get; private set; }

    /// <summary>Why not, for the first of them.</summary>
    public string? Problem { get; private set; }

    /// <summary>Takes the sample unless the shelf is full, in which case its rows are not even read.</summary>
    public void Offer(int index, SolvedSample sample)
    {
        if (values > MostValues || resultBytes > MostResultBytes)
            return;
        try
        {
            samples.Add(new DrawnSample(index, sample, valuesOfASample));
        }
        catch (Exception error) when (error is StoreException or InvalidDataException)
        {
            (Unreadable, Problem) = (Unreadable + 1, Problem ?? error.Message);
            return;
        }

        (values, resultBytes) = (values + samples[^1].Kept, resultBytes + samples[^1].Results.Length);
        while (values > MostValues && ThinFurther())
            continue;
    }

    /// <summary>Packs as much as fits in some bytes of the page, and puts it among the page's packs.</summary>
    public List<(DrawnSample Sample, int[] Packs)> Fill(PackShelf shelf, long room, CancellationToken cancellation)
    {
        while (true)
        {
            ConcurrentDictionary<UInt128, byte[]> positions = [];
            byte[][][] packs = [.. samples.AsParallel().AsOrdered().WithCancellation(cancellation)
                .Select(sample => (byte[][])[sample.Results, sample.PackPositions(positions), sample.PackValues()])];
            List<int> fitting = Fitting(packs, room);
            if (fitting.Count == samples.Count || !ThinFurther())
                return [.. fitting.Select(i => (samples[i], Array.ConvertAll(packs[i], shelf.Add)))];
        }
    }

    private List<int> Fitting(byte[][][] packs, long room)
    {
        const int BytesOfAnEntry = 120;
        HashSet<byte[]> counted = [];
        List<int> fitting = [];
        foreach ((int i, byte[][] own) in packs.Index())
        {
            // In the page's JSON a character takes up to six bytes.
            long bytes = BytesOfAnEntry + samples[i].Columns.Sum(name => 3 + (6L * name.Length))
                + own.Where(pack => !counted.Contains(pack)).Sum(PackShelf.BytesInPage);
            if (bytes > room)
                continue;
            room -= bytes;
            counted.UnionWith(own);
            fitting.Add(i);
        }

        return fitting;
    }

    private bool ThinFurther()
    {
        long longest = Math.Min(valuesOfASample, samples.Max(sample => sample.Kept));
        if (longest <= FewestValuesOfASample)
            return false;
        valuesOfASample = Math.Max(FewestValuesOfASample, longest / 2);
        samples.ForEach(sample => sample.Thin(valuesOfASample));
        values = samples.Sum(sample => sample.Kept);
        return true;
    }
}
