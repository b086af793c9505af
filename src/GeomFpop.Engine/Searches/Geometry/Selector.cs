using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>The paper's <c>select</c> (Algorithm 1): chooses each candidate's past sets, and its older future sets.</summary>
/// <remarks>
/// A set is named by the other candidate that shares it, its partner. Each round names one partner for each slot. A slot that is
/// its own partner has no set in that round. The newest future set is always used, so it is never selected here.
/// </remarks>
internal sealed class Selector(Intersection intersection, Exclusion exclusion, long seed)
{
    /// <summary>2^64 over the golden ratio.</summary>
    private const ulong WeylIncrement = 0x9E3779B97F4A7C15;

    private const ulong ScrambleMask = 0xD1B54A32D192ED03;

    private ulong randomState = (ulong)seed;
    private int count;

    /// <summary>For each slot, the later slot with which it shares this round's future set.</summary>
    public int[] FuturePartners { get; private set; } = [];

    /// <summary>For each slot, the earlier slot with which it shares this round's past set.</summary>
    public int[] PastPartners { get; private set; } = [];

    /// <summary>Draws any random partners. It takes the slots in order, so the vector width does not affect them.</summary>
    [MethodImpl(Hot.Loop)]
    public void BeginUpdate(int liveCount)
    {
        count = liveCount;
        if (FuturePartners.Length < count + Lanes.Padding)
        {
            FuturePartners = new int[2 * count + Lanes.Padding];
            PastPartners = new int[2 * count + Lanes.Padding];
        }

        if (intersection != Intersection.Random && exclusion != Exclusion.Random)
            return;

        Span<int> futures = FuturePartners, pasts = PastPartners;
        ulong sequence = randomState;
        for (int slot = 0; slot < liveCount; slot++)
        {
            // The bits are a Weyl sequence, scrambled by folding a 128-bit product. Each half of them picks one partner.
            sequence += WeylIncrement;
            ulong bits = Math.BigMul(sequence, sequence ^ ScrambleMask, out ulong low) ^ low;
            futures.At(slot) = slot + 1 + ScaleBelow(bits >> 32, liveCount - 1 - slot);
            pasts.At(slot) = ScaleBelow((uint)bits, slot);
        }

        randomState = sequence;

        // The last candidate has no later partner, and the lanes past it have no partner at all.
        for (int slot = Math.Max(liveCount - 1, 0); slot < liveCount + Lanes.MaxCount; slot++)
        {
            futures[slot] = slot;
            if (slot >= liveCount)
                pasts[slot] = slot;
        }
    }

    /// <summary>Fills <see cref="FuturePartners"/> for a round, and says whether any slot has a partner in it.</summary>
    /// <param name="round">The round, from 0.</param>
    /// <param name="endSlot">The slot after the last one that has a partner.</param>
    [MethodImpl(Hot.Loop)]
    public bool TrySelectFuture(int round, out int endSlot)
    {
        int end = count - 1 - round;
        endSlot = end;
        if (intersection != Intersection.All)
            return intersection == Intersection.Random && round == 0 && end > 0;
        for (int slot = 0; slot < end + Lanes.MaxCount; slot++)
            FuturePartners[slot] = slot < end ? slot + 1 + round : slot;
        return end > 0;
    }

    /// <summary>Fills <see cref="PastPartners"/> for a round, and says whether any slot has a partner in it.</summary>
    /// <param name="round">The round, from 0.</param>
    /// <param name="firstSlot">The first slot that has a partner.</param>
    [MethodImpl(Hot.Loop)]
    public bool TrySelectPast(int round, out int firstSlot)
    {
        firstSlot = round + 1;
        if (exclusion != Exclusion.All)
            return exclusion == Exclusion.Random && round == 0 && firstSlot < count;
        for (int slot = Math.Max(0, round - Lanes.MaxCount); slot < count + Lanes.MaxCount; slot++)
            PastPartners[slot] = slot < count ? Math.Min(slot, round) : slot;
        return firstSlot < count;
    }

    /// <summary>Turns 32 random bits into a whole number below a limit, or into 0 if the limit is 0.</summary>
    [MethodImpl(Hot.Inline)]
    private static int ScaleBelow(ulong bits, int limit) => (int)(bits * (uint)limit >> 32);
}
