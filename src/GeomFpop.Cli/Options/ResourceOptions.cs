using System.CommandLine;
using System.Globalization;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Options;

/// <summary>The options that say how much of this machine the engine may use.</summary>
internal sealed class ResourceOptions
{
    private const double LeastBytes = 1 << 20;
    private const double TooManyBytes = 1e18;

    private readonly Option<string> threadsOption = TextOption.Create("--threads", "N",
        "Engine threads of this process (default: every core).");

    private readonly Option<string> memoryOption = TextOption.Create("--memory", "SIZE",
        "The budget for series in work, such as 512M or 8G (default: half of the memory). Large series wait their turn.");

    public void AddTo(Command command)
    {
        command.Add(threadsOption);
        command.Add(memoryOption);
    }

    /// <exception cref="UsageException">An option is wrong.</exception>
    public LocalLimits Bind(ParseResult parsed)
    {
        string? threads = parsed.GetValue(threadsOption);
        string? memory = parsed.GetValue(memoryOption);
        return new LocalLimits(
            threads is null ? Environment.ProcessorCount : OptionText.Whole("--threads", threads, 1, LocalLimits.MostThreads),
            memory is null ? LocalLimits.DefaultMemoryBytes : ParseBytes(memory));
    }

    /// <summary>Takes 8G, 8GB, 8Gi and 8GiB alike, as powers of 1024. A bare number is bytes, as Kubernetes gives it.</summary>
    private static long ParseBytes(string text)
    {
        string size = text.Trim().ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int powerOf1024 = size.Length == 0 ? 0 : "KMGT".IndexOf(size[^1], StringComparison.Ordinal) + 1;
        string digits = powerOf1024 == 0 ? size : size[..^1];
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        double bytes = Math.ScaleB(number, 10 * powerOf1024);
        if (isNumber && bytes is >= LeastBytes and < TooManyBytes)
            return (long)bytes;
        throw OptionText.Bad("--memory", text, "give a size of at least 1M, such as 512M or 8G.");
    }
}
