using System.CommandLine;
using System.CommandLine.Parsing;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands;

/// <summary>Says in a line or two what is wrong with a command line. The parser would print the whole help instead.</summary>
internal static class UsageErrors
{
    /// <returns>The message, or null if nothing is wrong.</returns>
    public static string? Find(ParseResult parsed)
    {
        if (parsed.Action is HelpWithExamples)
            return null;
        bool expectsSubcommand = parsed.CommandResult.Command.Subcommands.Count > 0;
        string? problem = expectsSubcommand ? UnknownCommand(parsed) : UnknownOption(parsed);
        problem ??= EmptyValue(parsed) ?? ParserError(parsed);
        return problem is null ? null : $"{problem}\nSee '{PathOf(parsed.CommandResult)} --help'.";
    }

    private static string? EmptyValue(ParseResult parsed)
    {
        for (int i = 0; i < parsed.Tokens.Count; i++)
        {
            if (parsed.Tokens[i].Value.Length > 0)
                continue;
            string what = i > 0 && parsed.Tokens[i - 1].Type == TokenType.Option ? parsed.Tokens[i - 1].Value : "an argument";
            return $"{what} is empty. If it comes from a shell variable, check that the variable is set.";
        }

        return null;
    }

    private static string? ParserError(ParseResult parsed) => parsed.Errors.Count > 0 ? parsed.Errors[0].Message : null;

    private static string? UnknownCommand(ParseResult parsed)
    {
        if (parsed.UnmatchedTokens is not [string word, ..])
            return null;
        IEnumerable<string> names = parsed.CommandResult.Command.Subcommands.Select(command => command.Name);
        return $"there is no command '{word}'.{Spelling.Suggest(word, names)}";
    }

    private static string? UnknownOption(ParseResult parsed)
    {
        // The parser takes an unknown option for an input. Only after "--" may an input really start with a dash.
        IEnumerable<string> arguments = parsed.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Intersect(parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens))
            .Select(token => token.Value);
        if (arguments.Concat(parsed.UnmatchedTokens).FirstOrDefault(LooksLikeOption) is not { } option)
            return null;
        string name = option.Split('=')[0];
        string[] owners = [.. CommandsWith(name, parsed.RootCommandResult.Command, "")];
        if (owners.Length > 0)
            return $"'{PathOf(parsed.CommandResult)}' has no option {name}. That belongs to {string.Join(", ", owners)}.";
        IEnumerable<string> names = parsed.CommandResult.Command.Options.Select(known => known.Name).Append("--help");
        return $"there is no option {name}.{Spelling.Suggest(name, names, known => known)}";
    }

    private static IEnumerable<string> CommandsWith(string option, Command parent, string prefix) =>
        parent.Subcommands.SelectMany(command => command.Options.Any(known => known.Name == option)
            ? [prefix + command.Name]
            : CommandsWith(option, command, $"{prefix}{command.Name} "));

    /// <summary>A dash by itself is no option: it stands for standard input.</summary>
    private static bool LooksLikeOption(string text) => text.Length > 1 && text[0] == '-';

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : "geomfpop";
}
