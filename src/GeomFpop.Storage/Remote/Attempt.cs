using System.Diagnostics;

namespace GeomFpop.Storage.Remote;

/// <summary>One try of a request. It is cancelled when its bytes stop moving, however long it takes as a whole.</summary>
internal sealed class Attempt : IDisposable
{
    /// <summary>
    /// Sent bytes can wait in the buffers of sockets and proxies, where their progress cannot be seen. They are given the time
    /// that they need at this rate.
    /// </summary>
    private const double SlowestBytesPerSecond = 32 << 10;

    private const int PieceSize = 1 << 16;

    private readonly CancellationTokenSource stalled;
    private readonly TimeSpan stallTimeout;

    public Attempt(TimeSpan stallTimeout, CancellationToken token)
    {
        this.stallTimeout = stallTimeout;
        stalled = CancellationTokenSource.CreateLinkedTokenSource(token);
        NoteProgress(bytesSent: 0);
    }

    public CancellationToken Token => stalled.Token;

    /// <summary>When bytes last moved, as a timestamp of <see cref="Stopwatch"/>.</summary>
    public long LastProgress { get; private set; }

    /// <summary>Gives the body of an upload. Each read from it counts as progress.</summary>
    public Stream Sending(ArraySegment<byte> body) => new BlockReader(body.Count, firstBlock: default, offset =>
    {
        int count = (int)Math.Min(PieceSize, body.Count - offset);
        NoteProgress(bytesSent: offset + count);
        return body.AsMemory((int)offset, count);
    });

    /// <summary>Reads the body of a download.</summary>
    public async Task<byte[]> ReceiveAsync(Stream body, long length)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
        for (int filled = 0; filled < length;)
        {
            NoteProgress(bytesSent: 0);
            filled += await body.ReadAtLeastAsync(bytes.AsMemory(filled), 1, cancellationToken: Token).ConfigureAwait(false);
        }

        return bytes;
    }

    public void Dispose() => stalled.Dispose();

    private void NoteProgress(long bytesSent)
    {
        LastProgress = Stopwatch.GetTimestamp();
        stalled.CancelAfter(stallTimeout + TimeSpan.FromSeconds(bytesSent / SlowestBytesPerSecond));
    }
}
