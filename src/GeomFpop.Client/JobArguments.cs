using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Formats;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Client;

/// <summary>Reads the options that say how inputs are read and what is solved, as the command line does.</summary>
internal static class JobArguments
{
    /// <exception cref="UsageException">An option is wrong.</exception>
    public static Analysis Parse(string[] options)
    {
        var (solving, reading, command) = (new SolvingOptions(), new ReadingOptions(), new Command("submit"));
        solving.AddTo(command);
        reading.AddTo(command);
        ParseResult parsed = command.Parse(options, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.UnmatchedTokens is [string unknown, ..])
        {
            string nearest = Spelling.Nearest(unknown, command.Options.Select(option => option.Name));
            throw new UsageException($"{UserText.Quote(unknown)} is no option for reading or solving. Did you mean {nearest}? "
                + "Give an option and its value as two strings.");
        }

        return parsed.Errors.Count == 0
            ? new Analysis(solving.Bind(parsed, reading.Bind(parsed)))
            : throw new UsageException(parsed.Errors[0].Message);
    }
}
