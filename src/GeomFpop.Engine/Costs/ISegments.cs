using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>One segment for each lane, as a way of reading its two ends from a table of prefix sums.</summary>
internal interface ISegments<T> where T : struct, ILanes<T>
{
    /// <summary>The number of rows.</summary>
    T Length { get; }

    T AtStart(double[] prefix);

    T AtEnd(double[] prefix);
}

/// <summary>The same segment in every lane.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct OneSegment<T>(int start, int end) : ISegments<T> where T : struct, ILanes<T>
{
    public T Length { [MethodImpl(Hot.Inline)] get => T.Of(end - start); }

    [MethodImpl(Hot.Inline)] public T AtStart(double[] prefix) => T.Of(prefix.At(start));

    [MethodImpl(Hot.Inline)] public T AtEnd(double[] prefix) => T.Of(prefix.At(end));
}

/// <summary>Segments that share their start, and end at successive rows.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct SameStart<T>(int start, int firstEnd) : ISegments<T> where T : struct, ILanes<T>
{
    public T Length { [MethodImpl(Hot.Inline)] get => Lanes.From<T>(firstEnd - start); }

    [MethodImpl(Hot.Inline)] public T AtStart(double[] prefix) => T.Of(prefix.At(start));

    [MethodImpl(Hot.Inline)] public T AtEnd(double[] prefix) => T.Load(in prefix.At(firstEnd));
}

/// <summary>Segments that start at successive rows, and share their end.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct SameEnd<T>(int firstStart, int end) : ISegments<T> where T : struct, ILanes<T>
{
    public T Length { [MethodImpl(Hot.Inline)] get => T.Of(end - firstStart) - T.Indices; }

    [MethodImpl(Hot.Inline)] public T AtStart(double[] prefix) => T.Load(in prefix.At(firstStart));

    [MethodImpl(Hot.Inline)] public T AtEnd(double[] prefix) => T.Of(prefix.At(end));
}

/// <summary>Segments of one length that start at successive rows.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct SameLength<T>(int firstStart, int firstEnd) : ISegments<T> where T : struct, ILanes<T>
{
    public T Length { [MethodImpl(Hot.Inline)] get => T.Of(firstEnd - firstStart); }

    [MethodImpl(Hot.Inline)] public T AtStart(double[] prefix) => T.Load(in prefix.At(firstStart));

    [MethodImpl(Hot.Inline)] public T AtEnd(double[] prefix) => T.Load(in prefix.At(firstEnd));
}
