using System.Text.Json.Serialization;
using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;

namespace GeomFpop.Jobs.Records;

/// <summary>One input of a job. The name is only ever shown: a worker finds the bytes by their hash.</summary>
/// <param name="Name">As the user gave it.</param>
/// <param name="Length">In bytes.</param>
/// <param name="Hash">The SHA-256 of the bytes; null if they could not be read.</param>
/// <param name="Problem">Why not: a whole message.</param>
/// <param name="Import">For a user's blob, the key of the record that remembers its hash.</param>
internal sealed record JobInput(string Name, long Length, string? Hash, string? Problem = null, string? Import = null)
{
    /// <summary>About how much text there is to parse.</summary>
    [JsonIgnore]
    public long Unpacked => Length * (OutputFile.IsGzipped(Name) ? 3 : 1);
}

/// <summary>What is read as one: an input or, for a join, all of them. The key covers names, bytes and reading options.</summary>
internal sealed record Source(string Key, IReadOnlyList<JobInput> Inputs);

/// <summary>All that a job was asked to do, which is enough to do it again. It never changes.</summary>
/// <param name="Id">See <see cref="JobId"/>.</param>
/// <param name="Submitted">When it was made.</param>
/// <param name="Program">The version of the program that made it.</param>
/// <param name="Spec">An <see cref="AnalysisSpec"/>, as JSON.</param>
/// <param name="Seed">The seed in effect.</param>
/// <param name="ReadKey">What decided the samples, in that program.</param>
/// <param name="SolveKey">What decided the outcomes, in that program.</param>
/// <param name="Join">Whether the inputs are one source.</param>
/// <param name="Inputs">In the order of the output.</param>
/// <param name="Parts">The first source of each part. A part is what one unit reads.</param>
/// <param name="Schedule">The schedule that started it, if one did.</param>
internal sealed record JobRecord(
    string Id, DateTimeOffset Submitted, string Program, string Spec, long Seed, string ReadKey, string SolveKey, bool Join,
    IReadOnlyList<JobInput> Inputs, IReadOnlyList<int> Parts, string? Schedule = null)
{
    public const int MostInputs = 1_000_000;

    private const int MostInputsInAPart = 64;

    public static string ProgramVersion => typeof(JobRecord).Assembly.GetName().Version!.ToString(3);

    /// <summary>Null for an analysis of inputs. The other kind is a <see cref="StudyJob"/>.</summary>
    public string? Kind { get; init; }

    [JsonIgnore]
    public bool IsStudy => Kind == StudyJob.Kind;

    [JsonIgnore]
    public int SourceCount => Join ? 1 : Inputs.Count;

    /// <summary>Names <see cref="SolveKey"/> in the store.</summary>
    [JsonIgnore]
    public string Model => StoreLayout.Key(SolveKey);

    /// <summary>A job that has no id yet.</summary>
    public static JobRecord Draft(Analysis analysis, IReadOnlyList<JobInput> inputs, DateTimeOffset now) => new(
        Id: "", now, ProgramVersion, analysis.Spec.ToJson(), analysis.Options.Seed, analysis.ReadKey, SolveKeyOf(analysis),
        analysis.Read.Join, inputs, analysis.Read.Join ? [0] : CutIntoParts(inputs));

    /// <summary>Equal for jobs that do the same work.</summary>
    public string Fingerprint() => StoreLayout.Key([Spec, ReadKey, SolveKey, .. Inputs.SelectMany(Identity)]);

    /// <exception cref="UsageException">The job is a study.</exception>
    public Analysis ToAnalysis() => IsStudy
        ? throw new UsageException(
            $"job {Id} is a study, and has no segments. 'geomfpop study --job {Id}' writes its tables and report.")
        : new(AnalysisSpec.FromJson(Spec));

    /// <summary>Checks a job of either kind.</summary>
    /// <exception cref="UsageException">This program must not compute for the job.</exception>
    public void CheckIsRunnable() => _ = IsStudy ? (object)StudyJob.Validate(this) : Validate();

    /// <summary>
    /// Checks all that a worker relies on. Whoever wrote the record may have run another version, or no client at all.
    /// </summary>
    /// <exception cref="UsageException">This program must not compute for the job.</exception>
    public Analysis Validate()
    {
        bool wellFormed = Spec is not null && Inputs is { Count: > 0 and <= MostInputs } && Parts is [0, ..]
            && Parts[^1] < SourceCount && Parts.Zip(Parts.Skip(1)).All(pair => pair.First < pair.Second)
            && Inputs.All(input => input is { Name: not null, Length: >= 0 }
                && (input.Hash is null ? input.Problem is not null : StoreLayout.IsHash(input.Hash)));
        if (!wellFormed)
            throw new UsageException("the job's record is not valid: each input must be a blob of the store, named by its hash.");
        Analysis analysis = ToAnalysis();
        if (analysis.ReadKey != ReadKey || SolveKeyOf(analysis) != SolveKey || analysis.Read.Join != Join)
        {
            throw new UsageException($"the job was made by geomfpop {Program}, whose results may differ from those of this one " +
                $"({ProgramVersion}). Use one version for clients and silos, and submit the job again.");
        }

        return analysis;
    }

    public Source SourceAt(int index)
    {
        IReadOnlyList<JobInput> inputs = Join ? Inputs : [Inputs[index]];
        return new(StoreLayout.Key([ReadKey, .. inputs.SelectMany(Identity)]), inputs);
    }

    /// <summary>The indices of a part's sources.</summary>
    public IEnumerable<int> SourcesOf(int part) =>
        Enumerable.Range(Parts[part], (part + 1 < Parts.Count ? Parts[part + 1] : SourceCount) - Parts[part]);

    /// <summary>The units that every run of the job starts from.</summary>
    public IReadOnlyList<UnitSummary> Readings() => IsStudy ? StudyJob.Units(StudyJob.Validate(this)) : PartReadings();

    /// <summary>A unit for each part.</summary>
    private List<UnitSummary> PartReadings() => [.. Enumerable.Range(0, Parts.Count).Select(part =>
    {
        long[] sizes = Join
            ? [Inputs.Sum(input => input.Unpacked)]
            : [.. SourcesOf(part).Select(index => Inputs[index].Unpacked)];
        return new UnitSummary(new(part), $"reading {Describe(Parts[part], Join ? Inputs.Count : sizes.Length)}",
            sizes.Sum() * Costs.SecondsToParseAByte, Costs.BytesToRead(sizes.Max()));
    })];

    /// <summary>For instance "a.tsv and 3 more".</summary>
    public string Describe(int first, int count) =>
        UserText.Printable(Inputs[first].Name) + (count > 1 ? $" and {count - 1:N0} more" : "");

    private static string SolveKeyOf(Analysis analysis) => $"engine={Segmenter.ResultVersion};{analysis.SolveKey}";

    private static string[] Identity(JobInput input) => [input.Name, input.Hash ?? input.Problem!];

    /// <summary>Enough parts to keep many workers reading, yet each large enough to be worth its messages.</summary>
    private static List<int> CutIntoParts(IReadOnlyList<JobInput> inputs)
    {
        long target = Math.Clamp(inputs.Sum(input => input.Unpacked) / 32, 256 << 10, 8 << 20), size = 0;
        List<int> starts = [];
        for (int i = 0; i < inputs.Count; size += inputs[i++].Unpacked)
        {
            if (i > 0 && size + inputs[i].Unpacked <= target && i - starts[^1] < MostInputsInAPart)
                continue;
            starts.Add(i);
            size = 0;
        }

        return starts;
    }
}
