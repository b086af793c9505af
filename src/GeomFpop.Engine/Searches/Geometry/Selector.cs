using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>The paper's <c>select</c>: which other candidates each candidate is compared with, beside the newcomer.</summary>
/// <remarks>
/// It works in rounds, each of which names one partner for each slot. A slot that names itself sits the round out.
/// </remarks>
internal sealed class Selector(Intersection intersection, Exclusion exclusion, long seed)
{
    private ulong state = (ulong)seed;
    private int count;

    public int[] Futures { get; private set; } = [];

    public int[] Pasts { get; private set; } = [];

    /// <summary>
    /// Starts an update. It draws for all slots in order, so that the choices do not depend on the vector width.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Begin(int liveCount)
    {
        count = liveCount;
        if (Futures.Length < count + Lanes.Padding)
            (Futures, Pasts) = (new int[2 * count + Lanes.Padding], new int[2 * count + Lanes.Padding]);
        if (intersection != Intersection.Random && exclusion != Exclusion.Random)
            return;

        Span<int> futures = Futures, pasts = Pasts;
        ulong sequence = state;
        for (int slot = 0; slot < liveCount; slot++)
        {
            // A Weyl sequence, scrambled by folding a 128-bit product. Each half of the result picks one partner.
            sequence += 0x9E3779B97F4A7C15;
            ulong bits = Math.BigMul(sequence, sequence ^ 0xD1B54A32D192ED03, out ulong low) ^ low;
            futures.At(slot) = slot + 1 + (int)((bits >> 32) * (uint)(liveCount - 1 - slot) >> 32);
            pasts.At(slot) = (int)((ulong)(uint)bits * (uint)slot >> 32);
        }

        state = sequence;
        for (int slot = Math.Max(liveCount - 1, 0); slot < liveCount + Lanes.MaxCount; slot++)
            (futures[slot], pasts[slot]) = (slot, slot < liveCount ? pasts[slot] : slot);
    }

    /// <summary>Fills <see cref="Futures"/> for a round. Returns the slot before which all with a partner lie.</summary>
    [MethodImpl(Hot.Loop)]
    public int NextFutures(int round)
    {
        if (intersection != Intersection.All)
            return intersection == Intersection.Random && round == 0 ? count - 1 : 0;
        int end = count - 1 - round;
        for (int slot = 0; slot < end + Lanes.MaxCount; slot++)
            Futures[slot] = slot < end ? slot + 1 + round : slot;
        return end;
    }

    /// <summary>Fills <see cref="Pasts"/> for a round. Returns the first slot with a partner.</summary>
    [MethodImpl(Hot.Loop)]
    public int NextPasts(int round)
    {
        if (exclusion != Exclusion.All)
            return exclusion == Exclusion.Random && round == 0 ? 1 : count;
        for (int slot = Math.Max(0, round - Lanes.MaxCount); slot < count + Lanes.MaxCount; slot++)
            Pasts[slot] = slot < count ? Math.Min(slot, round) : slot;
        return round + 1;
    }
}
