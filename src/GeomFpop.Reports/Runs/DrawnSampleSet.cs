using System.Collections.Concurrent;
using GeomFpop.Reports.Pages;
using GeomFpop.Storage;

namespace GeomFpop.Reports.Runs;

/// <summary>
/// Holds the samples whose data a report may carry, within bounds on memory and on the file's size. When they do not fit,
/// all the long ones are thinned alike. The last samples are left out only if that is not enough.
/// </summary>
internal sealed class DrawnSampleSet
{
    /// <summary>A browser redraws this many points without a lag.</summary>
    private const long MostValuesOfASample = 512_000;

    /// <summary>Thinning stops here, at four points for each pixel of a wide plot.</summary>
    private const long FewestValuesOfASample = 4_000;

    /// <summary>A page could not hold more values than this, since each takes about a byte or more.</summary>
    private const long MostValues = 16_000_000;
    private const long MostResultBytes = 16_000_000;

    private readonly List<DrawnSample> samples = [];
    private long valuesOfASample = MostValuesOfASample;
    private long values;
    private long resultBytes;

    /// <summary>The number of samples whose rows could not be read from the store.</summary>
    public int Unreadable { get; private set; }

    /// <summary>Why the first of them could not be read.</summary>
    public string? FirstReadError { get; private set; }

    /// <summary>Adds a sample unless the set is full, in which case its rows are not even read.</summary>
    public void AddIfRoom(int index, SolvedSample sample)
    {
        if (values > MostValues || resultBytes > MostResultBytes)
            return;
        DrawnSample drawn;
        try
        {
            drawn = new DrawnSample(index, sample, valuesOfASample);
        }
        catch (Exception error) when (error is StoreException or InvalidDataException)
        {
            Unreadable++;
            FirstReadError ??= error.Message;
            return;
        }

        samples.Add(drawn);
        values += drawn.Held;
        resultBytes += drawn.Results.Length + PageWriter.BytesOf(drawn.Changes);
        while (values > MostValues && CanThinFurther())
            ThinFurther();
    }

    /// <summary>Adds as many samples to a page's packs as fit in some bytes.</summary>
    /// <returns>Those samples, each with the indices of its packs.</returns>
    public List<(DrawnSample Sample, int[] Packs)> AddToPage(PagePacks page, long room, CancellationToken cancellation)
    {
        while (true)
        {
            List<PackedSample> fitting = ThoseThatFit(PackAll(cancellation), room);
            if (fitting.Count == samples.Count || !CanThinFurther())
                return [.. fitting.Select(packed => (packed.Sample, Array.ConvertAll(packed.Packs, page.Add)))];
            ThinFurther();
        }
    }

    private static List<PackedSample> ThoseThatFit(PackedSample[] candidates, long room)
    {
        HashSet<byte[]> counted = [];
        List<PackedSample> fitting = [];
        foreach (PackedSample packed in candidates)
        {
            // A pack that an earlier sample shares takes no more room.
            long bytes = BytesOfEntry(packed.Sample) + packed.Packs.Except(counted).Sum(PagePacks.BytesInPage);
            if (bytes > room)
                continue;
            room -= bytes;
            counted.UnionWith(packed.Packs);
            fitting.Add(packed);
        }

        return fitting;
    }

    /// <summary>The most that a sample's <see cref="DrawnEntry"/> takes in the page's JSON.</summary>
    private static long BytesOfEntry(DrawnSample sample)
    {
        const long BytesWithoutNames = 190;
        const long QuotesAndComma = 3;
        const long BytesOfAnEscape = 6;
        return BytesWithoutNames + PageWriter.BytesOf(sample.Fitted) + PageWriter.BytesOf(sample.Changes)
            + sample.Columns.Sum(name => QuotesAndComma + (BytesOfAnEscape * name.Length));
    }

    private PackedSample[] PackAll(CancellationToken cancellation)
    {
        ConcurrentDictionary<UInt128, byte[]> positions = [];
        return [.. samples.AsParallel().AsOrdered().WithCancellation(cancellation).Select(Pack)];

        PackedSample Pack(DrawnSample sample) =>
            new(sample, [sample.Results, sample.PackPositions(positions), sample.PackValues()]);
    }

    private long LongestSample() => Math.Min(valuesOfASample, samples.Max(sample => sample.Held));

    private bool CanThinFurther() => LongestSample() > FewestValuesOfASample;

    /// <summary>Halves the number of values that a sample may have.</summary>
    private void ThinFurther()
    {
        valuesOfASample = Math.Max(FewestValuesOfASample, LongestSample() / 2);
        foreach (DrawnSample sample in samples)
            sample.Thin(valuesOfASample);
        values = samples.Sum(sample => sample.Held);
    }

    private sealed record PackedSample(DrawnSample Sample, byte[][] Packs);
}
