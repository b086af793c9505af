using System.Runtime.CompilerServices;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>Finds a row's series from its sample and chromosome cells. It allocates only for a pair that is new.</summary>
internal sealed class GroupFinder(RowStore store, TableRows rows, TablePlan plan)
{
    private readonly Dictionary<string, RowGroup> groupsByKey = [];
    private readonly Dictionary<string, string> spellings = [];
    private char[] key = new char[64];

    /// <summary>The sample of the current track, in a table with no sample column. Null stands for the file's own name.</summary>
    public string? TrackSample
    {
        get;
        set
        {
            if (value != field)
                groupsByKey.Clear();
            field = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowGroup Find(ReadOnlySpan<byte> sample, ReadOnlySpan<byte> chromosome)
    {
        // The key has a char for each byte, so that nothing is decoded. No byte equals the char between the two names.
        int length = sample.Length + 1 + chromosome.Length;
        if (length > key.Length)
            key = new char[2 * length];
        for (int i = 0; i < sample.Length; i++)
            key[i] = (char)sample[i];
        key[sample.Length] = char.MaxValue;
        for (int i = 0; i < chromosome.Length; i++)
            key[sample.Length + 1 + i] = (char)chromosome[i];
        return groupsByKey.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key.AsSpan(0, length), out RowGroup? group)
            ? group
            : Add(sample, chromosome, length);
    }

    private RowGroup Add(ReadOnlySpan<byte> sample, ReadOnlySpan<byte> chromosome, int keyLength)
    {
        string? sampleName = plan.Sample < 0 ? TrackSample : FirstSpelling(rows.Decode(sample));
        string? chromosomeName = chromosome.IsEmpty ? null : Chromosomes.WithoutFraction(rows.Decode(chromosome));
        RowGroup group = store.Group(sampleName, chromosomeName);
        groupsByKey[new string(key, 0, keyLength)] = group;
        return group;
    }

    /// <summary>Names that look the same are one sample, which keeps the spelling that came first.</summary>
    private string FirstSpelling(string sample)
    {
        string comparable = UserText.Comparable(sample);
        return spellings.TryAdd(comparable, sample) ? sample : spellings[comparable];
    }
}
