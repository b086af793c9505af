using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>Finds the smallest of many values and its index. Among equal values it takes the lowest index.</summary>
[method: MethodImpl(Hot.Inline)]
internal struct Least<T>() where T : struct, ILanes<T>
{
    // Each lane keeps the smallest value that it has been offered, and the index of that value.
    private T values = T.Of(double.PositiveInfinity);
    private T indices = T.Of(0);

    public readonly (double Value, int Index) Result
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            double least = values.Least;
            return (least, (int)T.Select(values > T.Of(least), T.Of(int.MaxValue), indices).Least);
        }
    }

    /// <summary>
    /// Takes the values from index <paramref name="first"/> on, and ignores the lanes from <paramref name="end"/>.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public void Offer(T offered, int first, int end)
    {
        T offeredIndices = Lanes.From<T>(first);
        T isSmaller = (offered < values) & (offeredIndices < T.Of(end));
        values = T.Select(isSmaller, offered, values);
        indices = T.Select(isSmaller, offeredIndices, indices);
    }
}
