using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The bounded search's candidates in groups: 32 to a leaf, and four nodes to a parent.</summary>
internal sealed class CandidateTree
{
    public const int LeafBits = 5;
    public const int LeafSize = 1 << LeafBits;
    public const int Children = 1 << ChildBits;

    /// <summary>The <see cref="Node.WakesAt"/> of a node that can never win again.</summary>
    public const int Dropped = int.MaxValue;

    private const int ChildBits = 2;

    public CandidateTree(int rows)
    {
        int leaves = rows / LeafSize + 1;
        Levels = new Node[BitOperations.Log2((uint)leaves) / ChildBits + 1][];
        for (int level = 0; level < Levels.Length; level++)
        {
            Levels[level] = new Node[(leaves >> (ChildBits * level)) + 1];
            Array.Fill(Levels[level], new Node { WakesAt = Dropped });
        }
    }

    /// <summary>The nodes of each level, from the leaves up.</summary>
    public Node[][] Levels { get; }

    /// <summary>The base-2 logarithm of the number of candidates in a node of this level.</summary>
    [MethodImpl(Hot.Inline)]
    public static int SizeBits(int level) => LeafBits + ChildBits * level;

    /// <summary>The row at which a node's candidates end.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Anchor(int level, int index) => (index + 1) << SizeBits(level);

    /// <summary>How many leaves before a row are not dropped.</summary>
    public int CountLeaves(int row)
    {
        int leaves = 0;
        for (int level = 0, complete = row / LeafSize; complete > 0; level++, complete /= Children)
            leaves += CountLeaves(level, complete - complete % Children, complete);
        return leaves;
    }

    [MethodImpl(Hot.Loop)]
    private int CountLeaves(int level, int first, int end)
    {
        int leaves = 0;
        for (int index = first; index < end; index++)
        {
            if (Levels[level][index].WakesAt != Dropped)
                leaves += level == 0 ? 1 : CountLeaves(level - 1, index * Children, (index + 1) * Children);
        }

        return leaves;
    }
}

/// <summary>A group of successive candidates. Its anchor is the row where it ends.</summary>
internal struct Node
{
    /// <summary>
    /// No candidate's value at the anchor is lower than this. A split never raises a cost, so it bounds them at later rows too.
    /// </summary>
    public double Floor;

    /// <summary>The first pivot at which a candidate could beat the optimum. Until then the node is passed over.</summary>
    public int WakesAt;

    /// <summary>Whether the floor is the least value itself.</summary>
    public bool IsTight;
}
