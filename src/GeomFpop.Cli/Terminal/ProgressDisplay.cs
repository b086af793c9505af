using System.Diagnostics;

namespace GeomFpop.Cli.Terminal;

/// <summary>
/// Progress on standard error: a bar on a terminal, and now and then a plain line in a log. Short runs show none.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int BarWidth = 20;
    private const int UsualTerminalWidth = 80;

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly bool isTerminal = StandardError.IsTerminal;
    private readonly string unit;
    private readonly Timer timer;
    private double done;
    private double total;
    private double headStart;
    private bool disposed;

    /// <param name="unit">What is counted, in the plural.</param>
    public ProgressDisplay(string unit)
    {
        this.unit = unit;
        TimeSpan firstDelay = TimeSpan.FromSeconds(isTerminal ? 0.5 : 5);
        TimeSpan period = TimeSpan.FromSeconds(isTerminal ? 0.2 : 10);
        timer = new Timer(_ => Draw(), null, firstDelay, period);
    }

    /// <summary>Notes how far the work is. It is cheap, and safe on any thread.</summary>
    /// <param name="done">May count part of an item.</param>
    /// <param name="total">May grow as work is found; 0 while unknown.</param>
    /// <param name="headStart">How much of <paramref name="done"/> took no time in this run, such as cached work.</param>
    public void Report(double done, double total, double headStart = 0)
    {
        lock (gate)
        {
            this.done = done;
            this.total = total;
            this.headStart = headStart;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            timer.Dispose();
            StandardError.ClearStatus();
        }
    }

    /// <summary>For instance "250/1,000 files, 25%, 50 files/s, 0:15 left".</summary>
    internal static string Describe(double done, double total, double headStart, TimeSpan elapsed, string unit)
    {
        if (total <= 0)
            return $"starting, {ClockText(elapsed.TotalSeconds)} so far";
        string text = $"{Math.Floor(done):N0}/{total:N0} {unit}, {Math.Floor(100 * done / total)}%";
        double rate = (done - headStart) / elapsed.TotalSeconds;
        if (!(rate > 0))
            return $"{text}, {ClockText(elapsed.TotalSeconds)} so far";
        string rateText = rate < 10 ? $"{rate:G2}" : $"{rate:N0}";
        return $"{text}, {rateText} {unit}/s, {ClockText((total - done) / rate)} left";
    }

    private static string ClockText(double seconds)
    {
        long whole = (long)Math.Ceiling(Math.Clamp(seconds, 0, 1e9));
        return whole < 3600 ? $"{whole / 60}:{whole % 60:00}" : $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}";
    }

    private void Draw()
    {
        lock (gate)
        {
            if (disposed)
                return;
            string text = Describe(done, total, headStart, clock.Elapsed, unit);
            if (!isTerminal)
            {
                StandardError.WriteLine($"progress: {text}");
                return;
            }

            int filled = total > 0 ? (int)(BarWidth * Math.Clamp(done / total, 0, 1)) : 0;
            string line = $"[{new string('#', filled).PadRight(BarWidth, '-')}] {text}";

            // A line that wraps cannot be redrawn in place.
            int width = (Console.WindowWidth > 1 ? Console.WindowWidth : UsualTerminalWidth) - 1;
            StandardError.ShowStatus(line.Length > width ? line[..width] : line);
        }
    }
}
