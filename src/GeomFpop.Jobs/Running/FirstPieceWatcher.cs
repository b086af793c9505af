using System.Collections.Concurrent;
using GeomFpop.Jobs.Planning;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>
/// Carries a <see cref="RangeRefusal"/> from one unit to another. While a unit solves later pieces of a range, this looks in the
/// store for the block that holds the first piece, and refuses the range if that piece has failed.
/// </summary>
internal sealed class FirstPieceWatcher(Analysis analysis, StoredSource source, IEnumerable<PlannedBlock> jobBlocks)
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(500);

    /// <summary>The headers found so far, by the name of their planned block. One header may serve many series.</summary>
    private readonly ConcurrentDictionary<string, BlockHeader> headers = [];

    /// <summary>Looks once before it returns, and then in the background until the first piece is found.</summary>
    /// <param name="solving">The block that is being solved.</param>
    /// <param name="series">An index into the series of that block's pack.</param>
    /// <param name="firstPiece">An index into the job's settings.</param>
    /// <param name="refusal">Is told if the first piece has failed.</param>
    /// <param name="token">Stops the looking.</param>
    /// <returns>Something to dispose when the pieces are solved, or null if there is nothing more to look for.</returns>
    public IDisposable? Start(PlannedBlock solving, int series, int firstPiece, RangeRefusal refusal, CancellationToken token)
    {
        PlannedBlock? holder = jobBlocks.FirstOrDefault(
            block => block.Source == solving.Source && block.Pack == solving.Pack && block.Holds(series, firstPiece));
        if (holder is null || LookAsync().Await())
            return null;
        var timer = new PeriodicTimer(PollPeriod);
        _ = PollAsync();
        return timer;

        // Says whether the first piece was found.
        async Task<bool> LookAsync()
        {
            if (await FindHeaderAsync(holder).ConfigureAwait(false) is not { } header)
                return false;
            if (header.HasFailure(series, analysis.Settings[firstPiece].Key))
                refusal.Refuse();
            return true;
        }

        async Task PollAsync()
        {
            try
            {
                bool isFound = false;
                while (!isFound && await timer.WaitForNextTickAsync(token).ConfigureAwait(false))
                    isFound = await LookAsync().ConfigureAwait(false);
            }
            catch (Exception error) when (error is StoreException or OperationCanceledException)
            {
                // Looking only saves time. A store that keeps failing is reported when the unit saves its block.
            }
        }
    }

    private async Task<BlockHeader?> FindHeaderAsync(PlannedBlock planned)
    {
        if (headers.TryGetValue(planned.Name, out BlockHeader? header))
            return header;
        header = await source.ReadHeaderAsync(planned).ConfigureAwait(false);
        if (header is not null)
            headers[planned.Name] = header;
        return header;
    }
}
