using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Pruned;

/// <summary>Segments from the candidates in successive slots to the row in one slot.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct ToSlot<T>(double[] rows, int firstSlot, int endSlot) : ISegments<T> where T : struct, ILanes<T>
{
    public T Length { [MethodImpl(Hot.Inline)] get => AtEnd(rows) - AtStart(rows); }

    [MethodImpl(Hot.Inline)] public T AtStart(double[] prefix) => T.Load(in prefix.At(firstSlot));

    [MethodImpl(Hot.Inline)] public T AtEnd(double[] prefix) => T.Of(prefix.At(endSlot));
}

/// <summary>Segments between the candidates in successive slots and a partner for each, all earlier or all later.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct Partnered<T>(double[] rows, int firstSlot, int[] partners, bool areLater) : ISegments<T>
    where T : struct, ILanes<T>
{
    public T Length { [MethodImpl(Hot.Inline)] get => AtEnd(rows) - AtStart(rows); }

    [MethodImpl(Hot.Inline)] public T AtStart(double[] prefix) => Read(prefix, !areLater);

    [MethodImpl(Hot.Inline)] public T AtEnd(double[] prefix) => Read(prefix, areLater);

    [MethodImpl(Hot.Inline)]
    private T Read(double[] prefix, bool atPartners) =>
        atPartners ? T.Gather(in prefix.At(0), in partners.At(firstSlot)) : T.Load(in prefix.At(firstSlot));
}
