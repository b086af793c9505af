using System.CommandLine;
using System.CommandLine.Completions;

namespace GeomFpop.Cli.Commands.Completion;

/// <summary>What may be typed after one command.</summary>
/// <param name="Path">The command with its parents, such as <c>geomfpop schedule add</c>.</param>
/// <param name="Command">The command.</param>
internal sealed record CompletionScope(string Path, Command Command)
{
    public IEnumerable<Option> Options => Command.Options.Where(option => !option.Hidden && option.Name != "--help");

    /// <summary>Subcommands, or the fixed values of an argument. If there are none, files are offered.</summary>
    public IEnumerable<string> Words =>
        Command.Subcommands.Select(command => command.Name).Concat(Command.Arguments.SelectMany(ValuesOf));

    /// <summary>The scope of a command, followed by those of all its subcommands.</summary>
    public static IEnumerable<CompletionScope> Below(Command command, string path) =>
        command.Subcommands.SelectMany(child => Below(child, $"{path} {child.Name}")).Prepend(new(path, command));

    public static bool TakesValue(Option option) => option.Arity.MinimumNumberOfValues > 0;

    public static bool TakesPath(Option option) => option.HelpName is "FILE" or "FOLDER" or "PATH" or "STORE";

    public static IEnumerable<string> ValuesOf(Symbol symbol) =>
        symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
}
