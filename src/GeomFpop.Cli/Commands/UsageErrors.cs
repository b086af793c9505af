using System.CommandLine;
using System.CommandLine.Parsing;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands;

/// <summary>Words what is wrong with a command line in a line or two, where the library would print the whole help.</summary>
internal static class UsageErrors
{
    public static string? Find(ParseResult parsed)
    {
        if (parsed.Action is HelpWithExamples)
            return null;
        string? problem = UnknownName(parsed) ?? EmptyValue(parsed)
            ?? (parsed.Errors.Count > 0 ? parsed.Errors[0].Message : null);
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

    private static string? UnknownName(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;

        // The parser takes an unknown option for an input. After "--", that is what it is.
        IEnumerable<string> arguments = parsed.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Intersect(parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens))
            .Select(token => token.Value);
        if (arguments.Concat(parsed.UnmatchedTokens).FirstOrDefault(text => text is ['-', _, ..]) is { } option
            && command.Subcommands.Count == 0)
        {
            string name = option.Split('=')[0];
            IEnumerable<string> names = command.Options.Select(known => known.Name).Append("--help");
            return $"there is no option {name}. Did you mean {Spelling.Nearest(name, names)}?";
        }

        return command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..]
            ? $"there is no command '{word}'. Did you mean '{Spelling.Nearest(word, command.Subcommands.Select(c => c.Name))}'?"
            : null;
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : "geomfpop";
}
