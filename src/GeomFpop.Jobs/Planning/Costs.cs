using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Jobs.Planning;

/// <summary>
/// What the work around the engine costs, to a small factor. <see cref="Estimate"/> has the engine's own share.
/// </summary>
internal static class Costs
{
    public const double SecondsToParseAByte = 4e-9;

    /// <summary>Fetching a stored value, checking it, and estimating the noise from it.</summary>
    public const double SecondsToLoadACell = 25e-9;

    /// <summary>Describing, storing and aggregating one outcome.</summary>
    public const double SecondsForAnOutcome = 5e-6;

    /// <summary>A number takes about as much room as its text, and a reader's buffers double that.</summary>
    public static long BytesToRead(long text) => 2 * text;

    /// <summary>Values, positions and ends.</summary>
    public static long BytesToHold(PackShape pack) => sizeof(double) * pack.TotalRows * (pack.Columns + 2);
}
