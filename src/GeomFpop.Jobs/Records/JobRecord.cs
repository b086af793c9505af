using System.Text.Json.Serialization;
using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Jobs.Records;

/// <summary>All that a job was asked to do, which is enough to do it again. It never changes.</summary>
/// <param name="Id">See <see cref="JobId"/>.</param>
/// <param name="Submitted">When the job was made.</param>
/// <param name="Program">The version of the program that made it.</param>
/// <param name="Spec">An <see cref="AnalysisSpec"/> or a study's spec, as JSON.</param>
/// <param name="Seed">The seed in effect.</param>
/// <param name="ReadKey">The versions and options that decided the samples in that program.</param>
/// <param name="SolveKey">The versions and options that decided the outcomes in that program.</param>
/// <param name="Join">Whether all the inputs form one source.</param>
/// <param name="Inputs">The inputs, in the order of the output.</param>
/// <param name="Parts">The first source of each part. A part is a run of consecutive sources that one unit reads.</param>
/// <param name="Schedule">The schedule that started the job, if one did.</param>
internal sealed record JobRecord(
    string Id, DateTimeOffset Submitted, string Program, string Spec, long Seed, string ReadKey, string SolveKey, bool Join,
    IReadOnlyList<JobInput> Inputs, IReadOnlyList<int> Parts, string? Schedule = null)
{
    public const int MaxInputs = 1_000_000;

    private const int MaxInputsInAPart = 64;
    private const int PreferredPartCount = 32;
    private const long MinPartBytes = 256 << 10;
    private const long MaxPartBytes = 8 << 20;

    public static string ProgramVersion => typeof(JobRecord).Assembly.GetName().Version!.ToString(3);

    /// <summary>Null for an analysis of inputs, or <see cref="StudyJob.Kind"/>.</summary>
    public string? Kind { get; init; }

    [JsonIgnore]
    public bool IsStudy => Kind == StudyJob.Kind;

    [JsonIgnore]
    public int SourceCount => Join ? 1 : Inputs.Count;

    /// <summary>Stands for <see cref="SolveKey"/> in the names of blobs.</summary>
    [JsonIgnore]
    public string SolveKeyHash => StoreLayout.Key(SolveKey);

    /// <summary>Makes a job that has no id yet.</summary>
    public static JobRecord Draft(Analysis analysis, IReadOnlyList<JobInput> inputs, DateTimeOffset now) => new(
        Id: "", now, ProgramVersion, analysis.Spec.ToJson(), analysis.Options.Seed, analysis.ReadKey, SolveKeyOf(analysis),
        analysis.Read.Join, inputs, analysis.Read.Join ? [0] : DivideIntoParts(inputs));

    /// <summary>A hash that is equal for jobs that do the same work.</summary>
    public string Fingerprint() => StoreLayout.Key([Spec, ReadKey, SolveKey, .. Inputs.SelectMany(NameAndContent)]);

    /// <exception cref="UsageException">The job is a study.</exception>
    public Analysis ToAnalysis()
    {
        if (IsStudy)
        {
            throw new UsageException(
                $"job {Id} is a study, and has no segments. 'geomfpop study --job {Id}' writes its tables and report.");
        }

        return new(AnalysisSpec.FromJson(Spec));
    }

    /// <summary>Checks a job of either kind.</summary>
    /// <exception cref="UsageException">This program must not compute for the job.</exception>
    public void CheckIsRunnable()
    {
        if (IsStudy)
            StudyJob.Validate(this);
        else
            Validate();
    }

    /// <summary>
    /// Checks all that a worker relies on, since the record may have been written by another version or another program.
    /// </summary>
    /// <exception cref="UsageException">This program must not compute for the job.</exception>
    public Analysis Validate()
    {
        if (Spec is null || !HasValidInputs() || !HasValidParts())
            throw new UsageException("the job's record is not valid: each input must be a blob of the store, named by its hash.");
        Analysis analysis = ToAnalysis();
        if (analysis.ReadKey != ReadKey || SolveKeyOf(analysis) != SolveKey || analysis.Read.Join != Join)
        {
            throw new UsageException($"the job was made by geomfpop {Program}, whose results may differ from those of this one " +
                $"({ProgramVersion}). Use one version for clients and silos, and submit the job again.");
        }

        return analysis;
    }

    public JobSource SourceAt(int index)
    {
        IReadOnlyList<JobInput> inputs = InputsOf(index);
        return new(StoreLayout.Key([ReadKey, .. inputs.SelectMany(NameAndContent)]), inputs);
    }

    /// <summary>The indices of a part's sources.</summary>
    public IEnumerable<int> SourcesOf(int part)
    {
        int end = part + 1 < Parts.Count ? Parts[part + 1] : SourceCount;
        return Enumerable.Range(Parts[part], end - Parts[part]);
    }

    /// <summary>The units that every run of the job starts from: a reading for each part, or a study's trials.</summary>
    public IReadOnlyList<UnitSummary> Readings() =>
        IsStudy ? StudyJob.Units(StudyJob.Validate(this)) : [.. Enumerable.Range(0, Parts.Count).Select(ReadingOf)];

    /// <summary>Names some consecutive inputs for a message, as in "a.tsv and 3 more".</summary>
    public string Describe(int first, int count) =>
        UserText.Printable(Inputs[first].Name) + (count > 1 ? $" and {count - 1:N0} more" : "");

    private static string SolveKeyOf(Analysis analysis) => $"engine={Segmenter.ResultVersion};{analysis.SolveKey}";

    private static string[] NameAndContent(JobInput input) => [input.Name, input.Hash ?? input.Problem!];

    private static bool IsValid(JobInput? input) => input is { Name: not null, Length: >= 0 }
        && (input.Hash is null ? input.Problem is not null : StoreLayout.IsHash(input.Hash));

    /// <summary>Makes enough parts to keep many workers reading, but none too small to be worth its messages.</summary>
    private static List<int> DivideIntoParts(IReadOnlyList<JobInput> inputs)
    {
        long targetBytes = Math.Clamp(inputs.Sum(input => input.TextBytes) / PreferredPartCount, MinPartBytes, MaxPartBytes);
        List<int> starts = [];
        long partBytes = 0;
        for (int i = 0; i < inputs.Count; i++)
        {
            bool fitsInPart = i > 0 && partBytes + inputs[i].TextBytes <= targetBytes && i - starts[^1] < MaxInputsInAPart;
            if (!fitsInPart)
            {
                starts.Add(i);
                partBytes = 0;
            }

            partBytes += inputs[i].TextBytes;
        }

        return starts;
    }

    private bool HasValidInputs() => Inputs is { Count: > 0 and <= MaxInputs } && Inputs.All(IsValid);

    private bool HasValidParts() =>
        Parts is [0, ..] && Parts[^1] < SourceCount && Parts.Zip(Parts.Skip(1)).All(pair => pair.First < pair.Second);

    private IReadOnlyList<JobInput> InputsOf(int source) => Join ? Inputs : [Inputs[source]];

    private UnitSummary ReadingOf(int part)
    {
        long[] textBytes = [.. SourcesOf(part).Select(source => InputsOf(source).Sum(input => input.TextBytes))];
        string label = $"reading {Describe(Parts[part], Join ? Inputs.Count : textBytes.Length)}";
        return new(new UnitId(part), label, Estimate.SecondsToRead(textBytes.Sum()), Estimate.BytesToRead(textBytes.Max()));
    }
}
