using System.Text.Json;

namespace GeomFpop.Cli.Tests.Harness;

/// <summary>What a finished run of the program left.</summary>
internal sealed record ProgramRun(int ExitCode, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonElement[] JsonLines => [.. Lines.Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    /// <summary>Asserts the exit code, and that no stack trace was shown.</summary>
    public ProgramRun Expect(int exitCode = 0)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}. Standard error:\n{Error}");
        Assert.DoesNotContain("   at ", Error);
        return this;
    }
}
