using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>--format</c> option of the commands that describe jobs or schedules, as text or as JSON.</summary>
internal sealed class ReportFormatOption
{
    private readonly Option<string> option = TextOption.Create("--format", "FORMAT", "text (default) or json.", "text", "json");

    public void AddTo(Command command) => command.Add(option);

    public bool IsJson(ParseResult parsed) =>
        OptionText.Choice(option.Name, parsed.GetValue(option) ?? "text", [("text", false), ("json", true)]);
}
