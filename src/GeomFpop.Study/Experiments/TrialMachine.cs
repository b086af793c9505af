using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Study.Experiments;

/// <summary>The machine on which a timing was taken. It is stored with each trial, so its properties keep their names.</summary>
/// <param name="Name">The host's name.</param>
/// <param name="Kind">Its processor and runtime. Machines that are alike have the same kind.</param>
/// <param name="Clock">The sort of time that was measured.</param>
internal sealed record TrialMachine(string Name, string Kind, string Clock)
{
    public static TrialMachine Current { get; } = new(
        Environment.MachineName,
        $"{Processor()}, {Environment.ProcessorCount} logical cores, {Vectors()}, {RuntimeInformation.FrameworkDescription}",
        new SearchClock().IsProcessorTime ? "processor time" : "wall clock");

    private static string Vectors()
    {
        if (Vector512.IsHardwareAccelerated)
            return "512-bit vectors";
        if (Vector256.IsHardwareAccelerated)
            return "256-bit vectors";
        return Vector128.IsHardwareAccelerated ? "128-bit vectors" : "no vectors";
    }

    private static string Processor()
    {
        string? model;
        try
        {
            string? line = File.ReadLines("/proc/cpuinfo")
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
            model = line?.Split(':', 2)[^1].Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            model = Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        }

        return model ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
