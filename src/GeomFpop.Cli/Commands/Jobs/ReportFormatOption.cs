using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>Whether jobs or schedules are described for a person or for a script.</summary>
internal sealed class ReportFormatOption
{
    private readonly Option<string> option = TextOption.Create("--format", "FORMAT", "text (default) or json.", "text", "json");

    public void AddTo(Command command) => command.Add(option);

    public bool IsJson(ParseResult parsed) =>
        OptionText.Choice(option.Name, parsed.GetValue(option) ?? "text", [("text", false), ("json", true)]);
}
