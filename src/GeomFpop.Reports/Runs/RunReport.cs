using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>Gathers a run's report, a sample at a time, and lays out its page.</summary>
internal sealed class RunReport(Analysis analysis, Choices choices, SampleFilter filter, CallRules rules)
{
    /// <summary>No report is larger, unless its names alone are.</summary>
    public const long MostBytes = 24_000_000;

    private readonly Overview overview = new(analysis, choices);
    private readonly SweepSection sweep = new(analysis, choices);
    private readonly SeriesList list = new(choices, filter);

    /// <summary>Tuning solves only the labelled series, which say nothing of a cohort's genome.</summary>
    private readonly GenomeSection? genome = analysis.Spec.Only is null ? new(rules) : null;

    public void Hear(string line) => overview.Hear(line);

    public void Add(IReadOnlyList<Outcome> outcomes) => sweep.Add(outcomes);

    public void Add(SolvedSample sample, bool isChosen)
    {
        overview.Add(sample);
        sweep.Add(sample);
        int listed = list.Add(sample, isChosen);
        genome?.Add(sample, listed);
    }

    /// <returns>The page, and a sentence for each thing that it leaves out.</returns>
    public (Page Page, List<string> LeftOut) Build(RunFacts run, Tuner? tuner, long mostBytes, CancellationToken token)
    {
        var page = new Page(Overview.Title(run), Overview.Subtitle(run), []);
        if (!overview.HasResults)
            return (page with { Sections = [overview.Build(run, [])] }, []);
        Section?[] middle =
        [
            tuner is not null || analysis.Spec.Only is not null ? TuningSection.Of(tuner) : null,
            tuner?.Result is null ? sweep.Curves() : null, sweep.Methods(), genome?.Build(page.Packs, choices),
        ];

        // The samples' data gets the room that all the rest leaves.
        const int BytesOfNotes = 2000;
        Explorer outline = list.Outline(page.Packs);
        using var trial = new MemoryStream();
        PageWriter.Write(With(outline, []), trial);
        (Explorer explorer, List<string> leftOut) =
            list.Fill(outline, page.Packs, mostBytes - trial.Length - BytesOfNotes, token);
        leftOut.AddRange(genome?.LeftOut ?? []);
        return (With(explorer, leftOut), leftOut);

        Page With(Explorer series, List<string> notes) =>
            page with { Sections = [overview.Build(run, notes), .. middle.OfType<Section>(), new Section("Series", [series])] };
    }
}
