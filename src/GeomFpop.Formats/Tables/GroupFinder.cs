using System.Runtime.CompilerServices;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>Finds a row's series from its sample and chromosome cells. It allocates only for a pair that is new.</summary>
internal sealed class GroupFinder(RowStore store, TableRows rows, TablePlan plan)
{
    private readonly Dictionary<string, RowGroup> known = [];
    private char[] key = new char[64];

    /// <summary>The sample of rows that name none, if it is not the file's.</summary>
    public string? Track
    {
        get;
        set
        {
            if (value != field)
                known.Clear();
            field = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowGroup Find(ReadOnlySpan<byte> sample, ReadOnlySpan<byte> chromosome)
    {
        int length = sample.Length + 1 + chromosome.Length;
        if (length > key.Length)
            key = new char[2 * length];
        for (int i = 0; i < sample.Length; i++)
            key[i] = (char)sample[i];
        key[sample.Length] = char.MaxValue;
        for (int i = 0; i < chromosome.Length; i++)
            key[sample.Length + 1 + i] = (char)chromosome[i];
        return known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key.AsSpan(0, length), out RowGroup? group)
            ? group
            : Add(sample, chromosome, length);
    }

    private RowGroup Add(ReadOnlySpan<byte> sample, ReadOnlySpan<byte> chromosome, int length) =>
        known[new string(key, 0, length)] =
            store.Group(plan.Sample < 0 ? Track : rows.Decode(sample), chromosome.IsEmpty ? null : rows.Decode(chromosome));
}
