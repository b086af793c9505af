using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Changes;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>Writes results to a file or to standard output, in one of the views.</summary>
internal sealed class WrittenResults : ResultSink
{
    private readonly Analysis analysis;
    private readonly OutputFile? file;
    private readonly Stream stream;
    private readonly OutputFormat format;
    private readonly View view;

    // The view decides which one of these three exists.
    private readonly ResultWriter? writer;
    private readonly CohortTable? cohort;
    private readonly CohortGenome? genome;

    /// <summary>It takes the profiles that <see cref="genome"/> finds.</summary>
    private readonly RegionCalls? regions;
    private readonly CallRules calls;

    public WrittenResults(Analysis analysis, OutputSpec output, Stream standardOutput)
    {
        this.analysis = analysis;
        format = output.Format;
        view = output.View;
        file = output.Path is null ? null : OutputFile.Create(output.Path);
        stream = file?.Stream ?? standardOutput;
        calls = output.Calls;
        regions = output.Regions is null ? null : new(stream, format, output.Regions, calls);
        if (regions is not null)
            genome = new CohortGenome(calls) { Found = regions.Add };
        else if (view == View.Cohort)
            cohort = new CohortTable(analysis.Settings);
        else if (view is View.GainsAndLosses or View.Breakpoints)
            genome = new CohortGenome(output.Calls);
        else if (view == View.Changes)
            writer = new ChangeListWriter(stream, output);
        else
            writer = ResultWriter.Create(stream, format, summary: view == View.Summary);
    }

    public override string? Warning =>
        regions?.Warning ?? (view is View.GainsAndLosses or View.Regions ? genome!.Warning : writer?.Warning);

    public bool ListsChanges => view == View.Changes;

    public override string? Note => (writer as ChangeListWriter)?.Note;

    public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
    {
        cohort?.Add(outcomes);
        genome?.Add(sample, outcomes[0].Results[0]);
        if (writer is null)
            return;
        if (!analysis.IsSweep && outcomes[0].Rows is { } readRows)
            (writer as ChangeListWriter)?.Draw(outcomes[0].Results[0] with { Sample = sample }, readRows);
        foreach (SeriesResult result in SweepResults.Of(analysis, outcomes, marksPersistence: view == View.Segments))
            writer.Write(calls.Apply(result.Sample == sample ? result : result with { Sample = sample }));
    }

    public override void Complete()
    {
        writer?.Complete();
        cohort?.Write(stream, format);
        genome?.Complete();
        regions?.Complete();
        if (view == View.GainsAndLosses)
            genome!.WriteGainsAndLosses(stream, format);
        else if (view == View.Breakpoints)
            genome!.WriteBreakpoints(stream, format);
        file?.Commit();
    }

    public override void Dispose()
    {
        writer?.Dispose();
        regions?.Dispose();
        file?.Dispose();
        base.Dispose();
    }
}
