using System.CommandLine;
using System.CommandLine.Parsing;
using GeomFpop.Formats;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Options;

/// <summary>
/// Passes a job file's keys through the options of the same names. So a file can say whatever a command line can, and
/// means the same by it; only the line numbers in the errors are new.
/// </summary>
internal sealed class JobFileOptions(JobFile file, Command command)
{
    private static readonly ParserConfiguration Configuration = new() { ResponseFileTokenReplacer = null };

    /// <summary>The options on a command line, by name.</summary>
    public static Dictionary<string, string> Typed(ParseResult parsed) => parsed.CommandResult.Children.OfType<OptionResult>()
        .Where(result => !result.Implicit)
        .ToDictionary(result => result.Option.Name, result => result.Tokens.Count == 0 ? "true" : result.Tokens[0].Value);

    /// <param name="overrides">From the command line. Those that are no part of a job are passed over.</param>
    /// <param name="bind">Makes a request of parsed options, or throws <see cref="UsageException"/>.</param>
    public JobRequest Bind(Dictionary<string, string> overrides, Func<ParseResult, JobRequest> bind)
    {
        var values = file.Entries.ToDictionary(entry => $"--{entry.Key}", Value);
        if (file.Inputs.Count == 0)
            throw file.Error(null, $"it names no inputs. Add a line such as '{JobFile.InputsKey}: profiles/'.");

        // These take each other's place, so one on the command line overrides both in the file.
        string[] tables = ["--summary", "--cohort", "--gains-losses", "--breakpoints"];
        foreach (string[] rivals in (string[][])[["--penalty", "--changes"], tables])
        {
            if (rivals.Any(overrides.ContainsKey))
                Array.ForEach(rivals, name => values.Remove(name));
        }

        if (overrides.ContainsKey("--output"))
            values.Remove("--format");
        foreach (Option option in command.Options.Where(option => overrides.ContainsKey(option.Name)))
            values[option.Name] = overrides[option.Name];
        try
        {
            ParseResult parsed = command.Parse([.. values.SelectMany(pair => (string[])[pair.Key, pair.Value]), "--", "input"],
                Configuration);
            return parsed.Errors.Count == 0 ? bind(parsed) : throw new UsageException(parsed.Errors[0].Message);
        }
        catch (UsageException error) when (Blame(error.Message, overrides) is long line)
        {
            throw file.Error(line, error.Message);
        }
    }

    private string Value(JobFile.Entry entry)
    {
        Option option = command.Options.FirstOrDefault(known => known.Name == $"--{entry.Key}") ?? throw UnknownKey(entry);
        string text = string.Join(',', entry.Values.Select(value => value.Text));
        if (option.ValueType == typeof(bool) || option.ValueType == typeof(bool?))
        {
            return text.ToLowerInvariant() switch
            {
                "true" or "yes" or "on" => "true",
                "false" or "no" or "off" => "false",
                _ => throw file.Error(entry.Line, $"'{entry.Key}' is true or false, not {UserText.Quote(text)}."),
            };
        }

        return entry.Key is "output" or "report" or "plot" && text != "-" ? Path.Combine(file.Folder ?? "", text) : text;
    }

    private UsageException UnknownKey(JobFile.Entry entry)
    {
        if (entry.Key == StudyOptions.Key)
            return file.Error(entry.Line, "this file describes a study. Give it to 'geomfpop study' or 'geomfpop schedule add'.");
        if (entry.Key is "store" or "cluster" or "threads" or "memory" or "detach" or "dry-run")
            return file.Error(entry.Line,
                $"a job file says what to compute, not where or how. Give --{entry.Key} on the command line.");
        string nearest = Spelling.Nearest(entry.Key,
            command.Options.Select(option => option.Name[2..]).Append(JobFile.InputsKey));
        return file.Error(entry.Line, $"there is no key {UserText.Quote(entry.Key)}. Did you mean '{nearest}'?");
    }

    /// <summary>The line of the first option that a message names, and within a list, of the value that it quotes.</summary>
    private long? Blame(string message, Dictionary<string, string> overrides)
    {
        string? name = message.Split([' ', '\'', ':', ',', '.'])
            .FirstOrDefault(word => overrides.ContainsKey(word) || file.Entries.Exists(entry => $"--{entry.Key}" == word));
        if (name is null || overrides.ContainsKey(name))
            return null;
        JobFile.Entry entry = file.Entries.First(entry => entry.Key == name[2..]);
        int quoted = entry.Values.FindIndex(
            value => message.Contains($"{name} {UserText.Quote(value.Text)}", StringComparison.Ordinal));
        return quoted < 0 ? entry.Line : entry.Values[quoted].Line;
    }
}
