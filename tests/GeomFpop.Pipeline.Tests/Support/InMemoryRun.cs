using System.Text;
using System.Text.Json;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Pipeline.Tests.Support;

/// <summary>An analysis of texts, from the reader to the written output, as <c>segment</c> does it.</summary>
internal sealed record InMemoryRun(int ExitCode, string Output, List<string> Messages, long PeakBytes)
{
    public JsonElement[] Results =>
        [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    public string[] Errors => [.. Messages.Where(message => message.StartsWith("error:", StringComparison.Ordinal))];

    public string[] Warnings => [.. Messages.Where(message => message.StartsWith("warning:", StringComparison.Ordinal))];

    public static InputSource Input(string name, string text) => InputSource.FromBytes(name, Encoding.UTF8.GetBytes(text));

    public static InputSource Input(string name, Action<SimulationFiles> write)
    {
        using var stream = new MemoryStream();
        write(new SimulationFiles(stream, OutputFormat.Tsv, CancellationToken.None));
        return InputSource.FromBytes(name, stream.ToArray());
    }

    public static InputSource Input(Signal signal) => Input("signal.tsv", files => files.WriteSignal(signal));

    public static InputSource[] Inputs(Cohort cohort) =>
        [.. Enumerable.Range(0, cohort.Samples)
            .Select(i => Input($"{cohort.NameOf(i)}.tsv", files => files.WriteProfile(cohort, i)))];

    public static int[] ChangePoints(JsonElement result) =>
        [.. result.GetProperty("changepoints").EnumerateArray().Select(row => row.GetInt32())];

    public static InMemoryRun Of(AnalysisSpec spec, string text) => Of(spec, [Input("data.csv", text)]);

    public static InMemoryRun Of(
        AnalysisSpec spec, InputSource[] inputs, View view = View.Segments, LocalLimits? limits = null, ResultSink? sink = null)
    {
        var analysis = new Analysis(spec);
        using var output = new MemoryStream();
        using var timeLimit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using ResultSink results = sink ?? ResultSink.Open(analysis, new OutputSpec(null, OutputFormat.Jsonl, view), output);
        List<string> messages = [];
        var aggregator = new Aggregator(analysis, [.. inputs.Select(input => input.Name)], results, messages.Add);
        var run = new LocalRun(analysis, inputs, limits ?? new LocalLimits(Threads: 2, MemoryBytes: 1L << 30), timeLimit.Token);
        run.Run(aggregator);
        return new InMemoryRun(aggregator.Complete(), Encoding.UTF8.GetString(output.ToArray()), messages, run.PeakBytes);
    }
}
