using System.CommandLine;
using GeomFpop.Pipeline.Genome;

namespace GeomFpop.Cli.Options;

/// <summary>The options that say what counts as a gain, a loss, and the same breakpoint, in tables and in reports.</summary>
internal sealed class CallOptions
{
    private readonly Option<string> threshold = TextOption.Create("--threshold", "LEVEL",
        "How far from 0 a gain or a loss lies (default 0.2); or their two levels, as in 1.5,2.5; "
        + "or those of a deletion, a loss, a gain and an amplification (default -1.2,-0.2,0.2,1).");

    private readonly Option<string> loh = TextOption.Create("--loh-threshold", "SHARE",
        "How far the major allele's frequency must exceed that of the sample's balanced parts for a call of loh (default 0.1).");

    private readonly Option<string> window = TextOption.Create("--window", "DISTANCE",
        "How far from a recurrent breakpoint its changes may lie (default: two rows' mean spacing).");

    public void AddTo(Command command)
    {
        command.Add(threshold);
        command.Add(loh);
        command.Add(window);
    }

    public CallRules Bind(ParseResult parsed) =>
        CallRules.Parse(parsed.GetValue(threshold), parsed.GetValue(window), parsed.GetValue(loh));
}
