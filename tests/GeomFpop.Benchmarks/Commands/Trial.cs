using System.Diagnostics;

namespace GeomFpop.Benchmarks.Commands;

/// <summary>One run of a program, from its start to its exit.</summary>
/// <param name="Seconds">Its wall time.</param>
/// <param name="PeakBytes">The most resident memory that was seen, looking a hundred times a second.</param>
/// <param name="Output">What it wrote to standard output.</param>
internal sealed record Trial(double Seconds, long PeakBytes, string Output)
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(15);

    /// <exception cref="InvalidOperationException">The program failed, or ran out of time.</exception>
    public static Trial Of(string folder, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("GEOMFPOP_STORE");
        start.Environment.Remove("GEOMFPOP_CLUSTER");
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(10))
        {
            peak = Math.Max(peak, PeakOf(process));
            if (clock.Elapsed > Limit)
                process.Kill(entireProcessTree: true);
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Trial(seconds, peak, output.Result)
            : throw new InvalidOperationException(
                $"'{string.Join(' ', command)}' ended with code {process.ExitCode}. {error.Result}");
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
