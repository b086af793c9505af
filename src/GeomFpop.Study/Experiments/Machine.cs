using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GeomFpop.Study.Experiments;

/// <summary>What a timing was taken on. Machines that are alike have the same <paramref name="Kind"/>.</summary>
internal sealed record Machine(string Name, string Kind, string Clock)
{
    public static Machine Current { get; } = new(Environment.MachineName,
        $"{Processor()}, {Environment.ProcessorCount} logical cores, {Vectors()}, {RuntimeInformation.FrameworkDescription}",
        new SearchClock().IsProcessorTime ? "processor time" : "wall clock");

    private static string Vectors() =>
        Vector512.IsHardwareAccelerated ? "512-bit vectors"
        : Vector256.IsHardwareAccelerated ? "256-bit vectors"
        : Vector128.IsHardwareAccelerated ? "128-bit vectors"
        : "no vectors";

    private static string Processor()
    {
        string? model;
        try
        {
            model = File.ReadLines("/proc/cpuinfo")
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[^1].Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            model = Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        }

        return model ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
