using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;

namespace GeomFpop.Engine.Searches;

/// <summary>For each row, the last change of the best segmentation that ends there.</summary>
/// <remarks>
/// Within a long segment it is the same from row to row, so a block of rows that agree is held as one number. The other blocks
/// fill an array from its start, and the pages of that array which are never written take no memory.
/// </remarks>
internal sealed class LastChanges
{
    // The bounded search fills one block at a time, so the two must have the same size.
    private const int BlockBits = CandidateTree.LeafBits;
    private const int BlockRows = CandidateTree.LeafSize;

    private readonly int firstRow;

    /// <summary>Each block's last change, or the complement of its place in <see cref="details"/>.</summary>
    private readonly int[] blocks;
    private readonly int[] details;
    private int detailsUsed;

    /// <param name="firstRow">The first row at which a segment can end. Blocks start there.</param>
    /// <param name="lastRow">The last row. The whole of its block may be written.</param>
    public LastChanges(int firstRow, int lastRow)
    {
        this.firstRow = firstRow;
        blocks = new int[(Math.Max(0, lastRow - firstRow) >> BlockBits) + 1];
        details = GC.AllocateUninitializedArray<int>(blocks.Length * BlockRows);
    }

    public int this[int row]
    {
        [MethodImpl(Hot.Inline)]
        get => Block(row) >= 0 ? Block(row) : details[~Block(row) + PlaceInBlock(row)];

        [MethodImpl(Hot.Inline)]
        set => RowsOfBlock(row)[PlaceInBlock(row)] = value;
    }

    /// <summary>Gives all the rows of a row's block the same last change.</summary>
    [MethodImpl(Hot.Inline)]
    public void FillBlock(int row, int change) => Block(row) = change;

    /// <summary>The entries of a row's block, to be written one by one.</summary>
    [MethodImpl(Hot.Inline)]
    public Span<int> RowsOfBlock(int row)
    {
        ref int block = ref Block(row);
        if (block >= 0)
        {
            block = ~detailsUsed;
            detailsUsed += BlockRows;
        }

        return details.AsSpan(~block, BlockRows);
    }

    [MethodImpl(Hot.Inline)]
    private ref int Block(int row) => ref blocks[(row - firstRow) >> BlockBits];

    [MethodImpl(Hot.Inline)]
    private int PlaceInBlock(int row) => (row - firstRow) & (BlockRows - 1);
}
