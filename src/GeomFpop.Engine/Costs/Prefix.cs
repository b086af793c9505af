using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>One table of prefix sums: entry i is the sum over the first i rows. Only wide sums have low parts.</summary>
internal readonly record struct Prefix(double[] High, double[]? Low = null)
{
    /// <summary>An entry of a wide table.</summary>
    public Wide<Lanes64> this[int index]
    {
        [MethodImpl(Hot.Inline)]
        get => new(High[index], Low![index]);

        [MethodImpl(Hot.Inline)]
        set
        {
            High[index] = value.High.First;
            Low![index] = value.Low.First;
        }
    }

    /// <summary>A wide table of zeros.</summary>
    public static Prefix AllocateWide(int rows) =>
        new(new double[rows + 1 + Lanes.Padding], new double[rows + 1 + Lanes.Padding]);

    /// <summary>Repeats the total in the padding, so that rows past the end add nothing to a segment.</summary>
    public void Pad(int rows)
    {
        High.AsSpan(rows + 1).Fill(High[rows]);
        Low?.AsSpan(rows + 1).Fill(Low[rows]);
    }

    /// <summary>The sum over each lane's segment, from a wide table.</summary>
    [MethodImpl(Hot.Inline)]
    public Wide<T> Over<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T> =>
        new Wide<T>(segments.AtEnd(High), segments.AtEnd(Low!)) - new Wide<T>(segments.AtStart(High), segments.AtStart(Low!));
}
