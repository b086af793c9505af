using System.CommandLine;
using System.Globalization;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Options;

/// <summary>The options that say how much of this machine the engine may use.</summary>
internal sealed class ResourceOptions
{
    private const int MostThreads = 4096;

    private readonly Option<string> threadsOption = TextOption.Create("--threads", "N",
        "Engine threads of this process (default: every core).");

    private readonly Option<string> memoryOption = TextOption.Create("--memory", "SIZE",
        "The budget for series in work, such as 512M or 8G (default: half of the memory). Large series wait their turn.");

    public void AddTo(Command command)
    {
        command.Add(threadsOption);
        command.Add(memoryOption);
    }

    public LocalLimits Bind(ParseResult parsed) => new(
        parsed.GetValue(threadsOption) is { } threads
            ? OptionText.Whole("--threads", threads, 1, MostThreads)
            : Environment.ProcessorCount,
        parsed.GetValue(memoryOption) is { } memory ? Bytes(memory) : LocalLimits.DefaultMemoryBytes);

    /// <summary>Takes 8G, 8GB, 8Gi and 8GiB alike, as powers of 1024. A bare number is bytes, as Kubernetes gives it.</summary>
    private static long Bytes(string text)
    {
        string size = text.Trim().ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int power = size.Length == 0 ? 0 : "KMGT".IndexOf(size[^1], StringComparison.Ordinal) + 1;
        return double.TryParse(power == 0 ? size : size[..^1], NumberStyles.Float, CultureInfo.InvariantCulture,
            out double number)
            && Math.ScaleB(number, 10 * power) is >= 1 << 20 and < 1e18 and var bytes
                ? (long)bytes
                : throw OptionText.Bad("--memory", text, "give a size of at least 1M, such as 512M or 8G.");
    }
}
