using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>Results on their way to a file or to standard output, in one of the views.</summary>
internal sealed class WrittenResults : ResultSink
{
    private readonly Analysis analysis;
    private readonly OutputFile? file;
    private readonly Stream stream;
    private readonly OutputFormat format;
    private readonly bool marksPersistence;
    private readonly ResultWriter? writer;
    private readonly CohortTable? cohort;
    private readonly CohortGenome? genome;
    private readonly View view;

    public WrittenResults(Analysis analysis, OutputSpec output, Stream standardOutput)
    {
        (this.analysis, format, view) = (analysis, output.Format, output.View);
        marksPersistence = output.View == View.Segments
            && (analysis.Settings[0].Target is PenaltyRange || analysis.Settings[0].Label != analysis.Settings[^1].Label);
        file = output.Path is null ? null : OutputFile.Create(output.Path);
        stream = file?.Stream ?? standardOutput;
        if (output.View == View.Cohort)
            cohort = new CohortTable(analysis.Settings);
        else if (output.View is View.GainsAndLosses or View.Breakpoints)
            genome = new CohortGenome(output.Calls);
        else
            writer = ResultWriter.Create(stream, format, summary: output.View == View.Summary);
    }

    public override string? Warning => view == View.GainsAndLosses ? genome!.Warning : writer?.Warning;

    public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
    {
        cohort?.Add(outcomes);
        genome?.Add(sample, outcomes[0].Results[0]);
        if (writer is null)
            return;
        foreach (SeriesResult result in analysis.IsSweep ? Swept(outcomes) : outcomes[0].Results)
            writer.Write(result.Sample == sample ? result : result with { Sample = sample });
    }

    public override void Complete()
    {
        writer?.Complete();
        cohort?.Write(stream, format);
        genome?.Complete();
        if (view == View.GainsAndLosses)
            genome!.WriteGainsAndLosses(stream, format);
        else
            genome?.WriteBreakpoints(stream, format);
        file?.Commit();
    }

    public override void Dispose()
    {
        writer?.Dispose();
        file?.Dispose();
        base.Dispose();
    }

    private List<SeriesResult> Swept(IReadOnlyList<Outcome> outcomes)
    {
        List<SeriesResult> results = SweepResults.Combine(analysis.Settings, outcomes);
        if (marksPersistence)
            Persistence.Mark(results);
        return results;
    }
}
