using System.CommandLine;
using GeomFpop.Formats;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Client;

/// <summary>Parses the options of the <see cref="OptionTable"/>, as <c>geomfpop submit</c> does.</summary>
internal static class JobArguments
{
    /// <exception cref="UsageException">An option is wrong.</exception>
    public static Analysis Parse(string[] arguments)
    {
        var command = new Command("submit");
        foreach (OptionRow row in OptionTable.Rows)
            command.Add(row.IsFlag ? new Option<bool>(row.Name) : new Option<string>(row.Name));
        ParseResult parsed = command.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.UnmatchedTokens is [string unknown, ..])
        {
            string question = Spelling.Suggest(unknown, OptionTable.Rows.Select(row => row.Name), name => name);
            throw new UsageException($"{UserText.Quote(unknown)} is no option for reading or solving.{question} "
                + "Give an option and its value as two strings.");
        }

        if (parsed.Errors.Count > 0)
            throw new UsageException(parsed.Errors[0].Message);
        return new Analysis(OptionTable.Parse(row => TextOf(row, parsed)));
    }

    private static string? TextOf(OptionRow row, ParseResult parsed)
    {
        if (row.IsFlag)
            return parsed.GetValue<bool>(row.Name) ? OptionRow.FlagOn : null;
        return parsed.GetValue<string>(row.Name);
    }
}
