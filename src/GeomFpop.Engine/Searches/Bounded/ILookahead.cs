using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>Reads the coming rows, and bounds what any other candidate can gain on the incumbent over them.</summary>
/// <remarks>
/// The incumbent is the best last change at the present row. Every bound may be infinite, which only costs time.
/// </remarks>
internal interface ILookahead<T> where T : struct, ILanes<T>
{
    /// <summary>
    /// Reads a whole number of blocks, and returns the most that a change at the present row can save on the incumbent at any
    /// of their rows t: C(incumbent, t) - C(incumbent, now) - C(now, t).
    /// </summary>
    double Measure(int incumbent, int now, int rows);

    /// <summary>The most that a change within the measured block can save on the incumbent, by the block's end.</summary>
    double InnerGain(int now) => double.PositiveInfinity;

    /// <summary>The most that each of successive older candidates can gain on the incumbent, over the measured rows.</summary>
    T CatchUp(int firstCandidate, int now);
}
