using GeomFpop.Cli.Options;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Options;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>Turns a job file into a schedule's inputs and outputs, and notes what a run will not do as it says.</summary>
internal sealed class ScheduleDraft(IStore store, JobRequest request, bool isLive, CancellationToken token)
{
    private readonly InputUpload upload = new(store, token);

    public List<string> Notes { get; } = [];

    public List<ScheduleInput> BindInputs()
    {
        List<ScheduleInput> inputs = [.. request.Inputs.SelectMany(Bind)];
        if (inputs.Count(input => input.File is not null) is > 0 and int frozen)
        {
            Notes.Add($"the schedule froze its {frozen:N0} local {(frozen == 1 ? "file" : "files")}: every run uses the copy "
                + "made now. With --live, each run reads them anew.");
        }

        return inputs;
    }

    /// <returns>Null if no run writes anything.</returns>
    public ScheduleOutputs? BindOutputs(string? newChanges)
    {
        Dictionary<string, string> texts = new(request.Texts);
        if (newChanges is not null)
        {
            if (OutputOptions.FormatOf(ScheduledOutputs.NewChanges, newChanges).IsGenomic())
                throw OptionText.Bad(ScheduledOutputs.NewChanges, newChanges, "a list of changes is a table. Name a .tsv file.");
            texts[ScheduledOutputs.NewChanges] = newChanges;
        }

        Dictionary<string, string> files = [];
        foreach (string option in ScheduledOutputs.FileOptions.Where(option => texts.GetValueOrDefault(option, "-") != "-"))
        {
            if (BindFile(option, texts[option]) is not { } file)
                continue;
            if (files.ContainsValue(file))
                throw new UsageException($"{UserText.Quote(file)} is named for two outputs. Give each a file of its own.");
            files[option] = file;
        }

        var outputs = new ScheduledOutputs();
        Dictionary<string, string> settings = texts.Where(text => outputs.IsSetting(text.Key)).ToDictionary();
        DropUnusedSettings(settings, files, texts.ContainsKey(ScheduledOutputs.Regions));
        if (files.Count == 0)
            return null;
        JobInput? regions = files.ContainsKey("--output") && texts.TryGetValue(ScheduledOutputs.Regions, out string? bed)
            ? Freeze(bed, baseFolder: null)[0]
            : null;
        if (regions is not null)
            Notes.Add($"every run uses the copy of {UserText.Printable(regions.Name)} made now.");
        var bound = new ScheduleOutputs(files, settings, regions);
        CheckAreNoInputs(bound);
        return bound;
    }

    /// <summary>A run passes over its own outputs, so a user's file of such a name would be lost unread.</summary>
    private void CheckAreNoInputs(ScheduleOutputs outputs)
    {
        Predicate<string> isOutput = OutputName.MatcherOf(outputs);
        if (request.Inputs.SelectMany(NamesIn).FirstOrDefault(name => isOutput(name)) is { } both)
            throw OutputName.AlsoAnInput(both);
    }

    private IEnumerable<string> NamesIn(string argument)
    {
        try
        {
            return BlobPrefix.IsMeantBy(argument)
                ? upload.Find(BlobPrefix.Parse(argument)).Select(blob => blob.Source.Name)
                : InputFinder.Expand(Path.Combine(request.BaseFolder ?? "", argument));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or StoreException)
        {
            // The inputs may be within reach of the silos alone.
            return [];
        }
    }

    private IEnumerable<ScheduleInput> Bind(string argument)
    {
        if (BlobPrefix.IsMeantBy(argument))
            return [new(File: null, BlobPrefix.Parse(argument).ToString())];
        if (!isLive)
            return Freeze(argument, request.BaseFolder).Select(file => new ScheduleInput(file, Prefix: null));
        if (argument == "-")
            throw new UsageException("a live schedule cannot read standard input. Name files, folders or globs.");
        string path = Path.GetFullPath(Path.Combine(request.BaseFolder ?? "", argument));
        if (!Path.Exists(path) && !InputFinder.IsGlob(path))
            Notes.Add($"{UserText.Printable(path)} does not exist here. A run fails unless its silo has it.");
        return [new(File: null, Prefix: null, path)];
    }

    /// <summary>Uploads files. One that cannot be read would fail in every run, so it is refused now.</summary>
    private IReadOnlyList<JobInput> Freeze(string argument, string? baseFolder)
    {
        IReadOnlyList<JobInput> files = upload.Upload(upload.Find([argument], Console.OpenStandardInput, baseFolder));
        return files.FirstOrDefault(file => file.Problem is not null) is { } bad ? throw new UsageException(bad.Problem!) : files;
    }

    /// <returns>The name to store, or null if no run will write the file.</returns>
    private string? BindFile(string option, string name)
    {
        if (isLive || BlobPrefix.IsMeantBy(name))
            OutputName.Check(name);
        if (BlobPrefix.IsMeantBy(name))
            return OutputName.ParseBlob(store, name).ToString();
        if (isLive)
            return Path.GetFullPath(name);
        Notes.Add($"no run writes {UserText.Printable(name)} ('{option[2..]}'). Add --live, or give a blob:// name.");
        return null;
    }

    /// <summary>A setting for a table or a picture that is not written would be refused, or ignored in silence.</summary>
    private void DropUnusedSettings(Dictionary<string, string> settings, Dictionary<string, string> files, bool hasRegions)
    {
        if (!files.ContainsKey("--plot"))
            settings.Remove("--region");
        if (!files.Keys.Intersect(["--report", "--plot", "--plot-cohort"]).Any())
            settings.Remove("--samples");
        if (files.ContainsKey("--output"))
            return;
        List<string> unused = [.. OutputSpec.ViewOptions.Concat(["--format", "--matrix"]).Where(settings.Remove)];
        if (hasRegions)
            unused.Add(ScheduledOutputs.Regions);
        if (unused.Count > 0)
            Notes.Add($"no run writes a table, so give {string.Join(" and ", unused)} to 'geomfpop results' instead.");
    }
}
