using System.CommandLine;
using System.CommandLine.Parsing;
using GeomFpop.Formats;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Options;

/// <summary>
/// Passes a job file's keys through the options of the same names. So a file can say whatever a command line can, and
/// means the same by it. The only difference is that errors name a line.
/// </summary>
internal sealed class JobFileOptions(JobFile file, Command command)
{
    private static readonly ParserConfiguration Configuration = new() { ResponseFileTokenReplacer = null };

    /// <summary>The options of a group exclude each other, so one on the command line overrides them all in the file.</summary>
    private static readonly string[][] ExclusiveGroups = [["--penalty", "--changes"], OutputSpec.ViewOptions];

    /// <summary>The text of each option on a command line, by its name.</summary>
    public static Dictionary<string, string> Typed(ParseResult parsed) => parsed.CommandResult.Children.OfType<OptionResult>()
        .Where(result => !result.Implicit)
        .ToDictionary(result => result.Option.Name, result => result.Tokens.Count == 0 ? "true" : result.Tokens[0].Value);

    /// <param name="overrides">The options on the command line. Those that are no part of a job are ignored.</param>
    /// <param name="bind">Makes a request of parsed options, or throws <see cref="UsageException"/>.</param>
    public JobRequest Bind(Dictionary<string, string> overrides, Func<ParseResult, JobRequest> bind)
    {
        var texts = file.Entries.ToDictionary(OptionName, TextOf);
        if (file.Inputs.Count == 0)
            throw file.Error(null, $"it names no inputs. Add a line such as '{JobFile.InputsKey}: profiles/'.");
        Override(texts, overrides);
        try
        {
            return bind(Parse(command, texts)) with { Texts = texts };
        }
        catch (UsageException error) when (LineOf(error, overrides) is long line)
        {
            throw file.Error(line, error.Message);
        }
    }

    /// <summary>Parses the text of each option, by its name, as if it had been typed.</summary>
    public static ParseResult Parse(Command command, IReadOnlyDictionary<string, string> texts)
    {
        // A command may require an input. This one is never used, because a job file lists its own.
        string[] input = command.Arguments.Count == 0 ? [] : ["--", "input"];
        string[] arguments = [.. texts.SelectMany(pair => (string[])[pair.Key, pair.Value]), .. input];
        ParseResult parsed = command.Parse(arguments, Configuration);
        if (parsed.Errors is not [ParseError error, ..])
            return parsed;
        if ((error.SymbolResult as OptionResult ?? error.SymbolResult?.Parent) is OptionResult culprit)
            throw new UsageException(error.Message, culprit.Option.Name);
        throw new UsageException(error.Message);
    }

    private static string OptionName(JobFile.Entry entry) => $"--{entry.Key}";

    private void Override(Dictionary<string, string> texts, Dictionary<string, string> overrides)
    {
        foreach (string name in ExclusiveGroups.Where(group => group.Any(overrides.ContainsKey)).SelectMany(group => group))
            texts.Remove(name);

        // The file's format was meant for the file's output. Another output has the format of its own extension.
        if (overrides.ContainsKey("--output"))
            texts.Remove("--format");
        foreach (Option option in command.Options.Where(option => overrides.ContainsKey(option.Name)))
            texts[option.Name] = overrides[option.Name];
    }

    private string TextOf(JobFile.Entry entry)
    {
        Option option = command.Options.FirstOrDefault(known => known.Name == OptionName(entry)) ?? throw UnknownKey(entry);
        string text = entry.Text;
        if (option is Option<bool>)
        {
            return text.ToLowerInvariant() switch
            {
                "true" or "yes" or "on" => "true",
                "false" or "no" or "off" => "false",
                _ => throw file.Error(entry.Line, $"'{entry.Key}' is true or false, not {UserText.Quote(text)}."),
            };
        }

        bool isPath = entry.Key is "output" or "report" or "plot" or "plot-cohort" or "regions" && text != "-";
        return isPath && !BlobPrefix.IsMeantBy(text) ? Path.Combine(file.Folder ?? "", text) : text;
    }

    private UsageException UnknownKey(JobFile.Entry entry)
    {
        if (entry.Key == StudyOptions.Key)
            return file.Error(entry.Line, "this file describes a study. Give it to 'geomfpop study' or 'geomfpop schedule add'.");
        if (entry.Key is "store" or "cluster" or "threads" or "memory" or "detach" or "dry-run")
        {
            return file.Error(entry.Line,
                $"a job file says what to compute, not where or how. Give --{entry.Key} on the command line.");
        }

        IEnumerable<string> keys = command.Options.Select(option => option.Name[2..]).Append(JobFile.InputsKey);
        return file.Error(entry.Line,
            $"there is no key {UserText.Quote(entry.Key)}.{Spelling.Suggest(entry.Key, keys)} "
            + "The keys are the options of 'geomfpop submit', without their dashes.");
    }

    /// <summary>The line of the option at fault or, in a list, of the refused value. Null if the file is not at fault.</summary>
    private long? LineOf(UsageException error, Dictionary<string, string> overrides)
    {
        foreach (string name in error.Options)
        {
            if (overrides.ContainsKey(name))
                return null;
            if (file.Entries.Find(entry => OptionName(entry) == name) is { } culprit)
                return culprit.Values.Find(value => value.Text == error.Value)?.Line ?? culprit.Line;
        }

        return null;
    }
}
