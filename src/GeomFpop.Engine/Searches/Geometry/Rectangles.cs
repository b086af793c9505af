using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>R-type testing sets (paper, section 3.2). Each starts as the box round the data, which holds every segment's mean.</summary>
internal readonly struct Rectangles<T> : ITestingSet<Rectangles<T>, T> where T : struct, ILanes<T>
{
    private readonly LiveTable live;
    private readonly (T AtLow, T AtHigh)[] deviances;

    private Rectangles(LiveTable live)
    {
        this.live = live;
        deviances = new (T, T)[live.Sums.Columns.Length];
        FirstColumn = live.AddColumns(2 * deviances.Length);
    }

    private int FirstColumn { get; }

    public static Rectangles<T> Over(LiveTable live) => new(live);

    [MethodImpl(Hot.Inline)]
    public ref double Low(int column, int slot) => ref live.Column(FirstColumn + 2 * column).At(slot);

    [MethodImpl(Hot.Inline)]
    public ref double High(int column, int slot) => ref live.Column(FirstColumn + 2 * column + 1).At(slot);

    [MethodImpl(Hot.Inline)]
    public void Admit(int slot)
    {
        for (int k = 0; k < deviances.Length; k++)
            (Low(k, slot), High(k, slot)) = (live.Sums.Columns[k].Lowest, live.Sums.Columns[k].Highest);
    }

    [MethodImpl(Hot.Inline)]
    public T Begin(int slot, Sets<T> newest) => Intersect(slot, newest, newest);

    /// <summary>Each side moves in to a root, with the other columns at the closest point.</summary>
    [MethodImpl(Hot.Loop)]
    public T Intersect(int slot, Sets<T> newest, Sets<T> future)
    {
        (SumColumn[] columns, Axis<T>[] axes) = (live.Sums.Columns, future.Axes);
        T room = future.Outer;
        for (int k = 0; k < axes.Length; k++)
        {
            T closest = T.Min(T.Max(axes[k].Mean, T.Load(in Low(k, slot))), T.Load(in High(k, slot)));
            room -= deviances[k].AtLow = axes[k].Deviance(in columns[k], closest);
        }

        T alive = ~(room < T.Of(0));
        for (int k = 0; k < axes.Length; k++)
        {
            ref double low = ref Low(k, slot), high = ref High(k, slot);
            T budget = T.Max(room + deviances[k].AtLow, T.Of(0));
            (T newLow, T newHigh) = axes[k].Clip(in columns[k], budget, T.Load(in low), T.Load(in high));
            newLow.Store(ref low);
            newHigh.Store(ref high);
        }

        return alive;
    }

    /// <summary>A side that lies within the past set, even with the other columns at the farthest point, moves in to a root.</summary>
    [MethodImpl(Hot.Loop)]
    public T Exclude(int slot, Sets<T> newest, Sets<T> past)
    {
        (SumColumn[] columns, Axis<T>[] axes) = (live.Sums.Columns, past.Axes);
        T farthest = T.Of(0);
        for (int k = 0; k < axes.Length; k++)
        {
            T atLow = axes[k].Deviance(in columns[k], T.Load(in Low(k, slot)));
            T atHigh = axes[k].Deviance(in columns[k], T.Load(in High(k, slot)));
            deviances[k] = (atLow, atHigh);
            farthest += T.Max(atLow, atHigh);
        }

        // One column's share is added back below. The factor covers what that cancels.
        T room = past.Inner - farthest * T.Of(1 + 1e-12), alive = ~(room > T.Of(0));
        for (int k = 0; k < axes.Length; k++)
        {
            (T atLow, T atHigh) = deviances[k];
            T budget = room + T.Max(atLow, atHigh), lowMoves = alive & (atLow < budget), highMoves = alive & (atHigh < budget);
            if ((lowMoves | highMoves).Bits == 0)
                continue;
            ref double low = ref Low(k, slot), high = ref High(k, slot);
            (T oldLow, T oldHigh) = (T.Load(in low), T.Load(in high));
            T moved = axes[k].Advance(
                in columns[k], budget, T.Select(lowMoves, oldLow, oldHigh), T.Select(lowMoves, oldHigh, oldLow), lowMoves | highMoves);
            T.Select(lowMoves, T.Min(moved, oldHigh), oldLow).Store(ref low);
            T.Select(highMoves, T.Max(moved, oldLow), oldHigh).Store(ref high);
        }

        return alive;
    }
}
