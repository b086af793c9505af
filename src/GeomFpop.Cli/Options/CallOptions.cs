using System.CommandLine;
using GeomFpop.Pipeline.Genome;

namespace GeomFpop.Cli.Options;

/// <summary>The options that say what counts as a gain, a loss, and the same breakpoint, in tables and in reports.</summary>
internal sealed class CallOptions
{
    private readonly Option<string> threshold = TextOption.Create("--threshold", "LEVEL",
        "How far from 0 a gain or a loss lies (default 0.2); or their two levels, as in 1.5,2.5.");

    private readonly Option<string> window = TextOption.Create("--window", "DISTANCE",
        "How far from a recurrent breakpoint its changes may lie (default: two rows' mean spacing).");

    public void AddTo(Command command)
    {
        command.Add(threshold);
        command.Add(window);
    }

    public CallRules Bind(ParseResult parsed) => CallRules.Parse(parsed.GetValue(threshold), parsed.GetValue(window));
}
