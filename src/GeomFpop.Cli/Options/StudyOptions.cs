using System.CommandLine;
using GeomFpop.Formats;
using GeomFpop.Pipeline;
using GeomFpop.Study;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Cli.Options;

/// <summary>All that describes a study. It comes from options, a job file, or both.</summary>
internal sealed class StudyOptions
{
    /// <summary>The key that makes a job file a study. Its value is the size.</summary>
    public const string Key = "study";

    private readonly Argument<string?> jobFile = new("study.yaml")
    {
        Description = "A job file with the line 'study: SIZE', whose other keys these options override.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<bool> full = new("--full") { Description = "The paper's sizes, which need a cluster." };

    private readonly Option<string> size = TextOption.Create("--size", "NAME",
        "tiny (seconds), default (minutes on two cores) or full.", [.. StudySize.All.Select(size => size.Name)]);

    private readonly Option<string> experiments = TextOption.Create("--experiments", "A,B",
        $"Some of {string.Join(", ", Experiment.All.Select(experiment => experiment.Name))} (default: all).");

    private readonly Option<string> columns = TextOption.Create("--columns", "P,Q",
        "Some of the dimensions 2 to 10 and 100 (default: all that an experiment has).");

    private readonly Option<string> dataSets = TextOption.Create("--data-sets", "N",
        $"Data sets to average over (default {StudySize.Default.DataSets}; {StudySize.Full.DataSets} if full).");

    private readonly Option<string> timeLimit = TextOption.Create("--time-limit", "SECONDS",
        $"What one timed search may take (default {StudySize.Default.TimeLimit}; {StudySize.Full.TimeLimit} if full).");

    private readonly Option<string> seed = TextOption.Create("--seed", "N", "The first data set's seed (default 1).");

    private Option<string>[] TextOptions => [size, experiments, columns, dataSets, timeLimit, seed];

    /// <summary>Reads a job file by itself; null if it is no study.</summary>
    /// <exception cref="UsageException">The file cannot be read, or something in it is wrong.</exception>
    public static StudyPlan? Load(string path) => new StudyOptions().Read(path, overrides: []);

    public void AddTo(Command command)
    {
        command.Add(jobFile);
        command.Add(full);
        Array.ForEach(TextOptions, command.Add);
    }

    /// <summary>Whether the command line says anything of what to measure.</summary>
    public bool AreGiven(ParseResult parsed) => parsed.GetValue(jobFile) is not null || Typed(parsed).Count > 0;

    /// <exception cref="UsageException">An option or the job file is wrong.</exception>
    public StudyPlan Bind(ParseResult parsed)
    {
        if (parsed.GetValue(jobFile) is not { } path)
            return Create(Typed(parsed));
        if (!JobFile.HasItsExtension(path))
        {
            throw new UsageException(
                $"{UserText.Quote(path)} is no .yaml job file, and a study reads no data. Did you mean --experiments?");
        }

        return Read(path, Typed(parsed))
            ?? throw new UsageException($"{UserText.Printable(path)} describes no study. Add the line '{Key}: default'.");
    }

    /// <summary>The text of each option on the command line, by its name.</summary>
    private Dictionary<string, string> Typed(ParseResult parsed)
    {
        var values = TextOptions.Where(option => parsed.GetValue(option) is not null)
            .ToDictionary(option => option.Name, option => parsed.GetValue(option)!);
        if (!parsed.GetValue(full))
            return values;
        if (values.ContainsKey(size.Name))
            throw new UsageException("--full is short for --size full. Give one of them.");
        values[size.Name] = StudySize.Full.Name;
        return values;
    }

    private StudyPlan? Read(string path, Dictionary<string, string> overrides)
    {
        var file = JobFile.Read(path);
        if (!file.Entries.Exists(entry => entry.Key == Key))
            return null;
        if (file.Inputs.Count > 0)
            throw file.Error(null, $"a study generates its own data. Take '{JobFile.InputsKey}' out.");

        var optionOfKey = TextOptions.ToDictionary(option => option == size ? Key : option.Name[2..], option => option.Name);
        Dictionary<string, string> values = new(overrides);
        Dictionary<string, long> lines = [];
        foreach (JobFile.Entry entry in file.Entries)
        {
            string option = optionOfKey.GetValueOrDefault(entry.Key) ?? throw file.Error(entry.Line,
                $"a study has no key {UserText.Quote(entry.Key)}. Its keys are {string.Join(", ", optionOfKey.Keys)}.");
            if (overrides.ContainsKey(option))
                continue;
            values[option] = entry.Text;
            lines[option] = entry.Line;
        }

        try
        {
            return Create(values);
        }
        catch (UsageException error) when (error.Options is [string option, ..] && lines.TryGetValue(option, out long line))
        {
            throw file.Error(line, error.Message);
        }
    }

    private StudyPlan Create(Dictionary<string, string> values) => new(new()
    {
        Size = values.GetValueOrDefault(size.Name),
        Experiments = values.GetValueOrDefault(experiments.Name),
        Columns = values.GetValueOrDefault(columns.Name),
        DataSets = values.GetValueOrDefault(dataSets.Name),
        TimeLimit = values.GetValueOrDefault(timeLimit.Name),
        Seed = values.GetValueOrDefault(seed.Name),
    });
}
