using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The bounded search's candidates in groups: 32 to a leaf, and four nodes to a parent.</summary>
internal sealed class CandidateTree
{
    public const int Leaf = 32, Fan = 4;

    /// <summary>When a node wakes that can never win again.</summary>
    public const int Dropped = int.MaxValue;

    public CandidateTree(int rows)
    {
        int leaves = rows / Leaf + 1;
        Levels = new Node[BitOperations.Log2((uint)leaves) / 2 + 1][];
        for (int level = 0; level < Levels.Length; level++)
            Array.Fill(Levels[level] = new Node[(leaves >> (2 * level)) + 1], new Node { Wake = Dropped });
    }

    /// <summary>The nodes of each level, from the leaves up.</summary>
    public Node[][] Levels { get; }

    /// <summary>The base-2 logarithm of the candidates in a node of this level.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Shift(int level) => 5 + 2 * level;

    /// <summary>How many leaves before a row are not dropped.</summary>
    public int CountLeaves(int row)
    {
        int leaves = 0;
        for (int level = 0, closed = row / Leaf; closed > 0; level++, closed /= Fan)
            leaves += CountLeaves(level, closed - closed % Fan, closed);
        return leaves;
    }

    [MethodImpl(Hot.Loop)]
    private int CountLeaves(int level, int first, int end)
    {
        int leaves = 0;
        for (int index = first; index < end; index++)
        {
            if (Levels[level][index].Wake != Dropped)
                leaves += level == 0 ? 1 : CountLeaves(level - 1, index * Fan, (index + 1) * Fan);
        }

        return leaves;
    }
}

/// <summary>A group of successive candidates. Its anchor is the row where it ends.</summary>
internal struct Node
{
    /// <summary>
    /// No candidate's value at the anchor is lower. A split never raises a cost, so this bounds them at later rows too.
    /// </summary>
    public double Floor;

    /// <summary>No candidate can beat the optimum in a block whose pivot is before this.</summary>
    public int Wake;

    /// <summary>Whether the floor is the least value itself.</summary>
    public bool IsTight;
}
