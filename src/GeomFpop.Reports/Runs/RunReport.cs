using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>Gathers a run's report, a sample at a time, and lays out its page.</summary>
internal sealed class RunReport(Analysis analysis, Choices choices, SampleFilter filter, CallRules rules)
{
    /// <summary>A report is larger than this only if the names in it are.</summary>
    public const long MostBytes = 24_000_000;

    /// <summary>This much room is kept for the sentences that say what the page leaves out.</summary>
    private const int BytesOfNotes = 2000;

    private readonly Overview overview = new(analysis, choices);
    private readonly SweepSection sweep = new(choices);
    private readonly MethodsSection? methods = choices.Methods.Count > 1 ? new(analysis) : null;
    private readonly SeriesList list = new(choices, filter);

    /// <summary>Tuning solves only the labelled series, which say nothing of a cohort's genome.</summary>
    private readonly GenomeSection? genome = analysis.Spec.Only is null ? new(rules) : null;

    public void AddMessage(string line) => overview.AddMessage(line);

    public void Add(IReadOnlyList<Outcome> outcomes) => methods?.Add(outcomes);

    public void Add(SolvedSample sample, bool isChosen)
    {
        overview.Add(sample);
        sweep.Add(sample);
        int placeInList = list.Add(sample, isChosen);
        genome?.Add(sample, placeInList);
    }

    /// <returns>The page, and a sentence for each thing that it leaves out.</returns>
    public (Page Page, List<string> LeftOut) Build(RunFacts run, Tuner? tuner, long mostBytes, CancellationToken token)
    {
        var page = new Page(Overview.Title(run), Overview.Subtitle(run), []);
        if (!overview.HasResults)
            return (page with { Sections = [overview.Build(run, [])] }, []);
        Section[] summaries = [.. SummarySections(tuner, page.Packs).OfType<Section>()];

        // The samples' data gets whatever room is left, so the page is first written without it and measured.
        Explorer withoutData = list.BuildWithoutData(page.Packs);
        using var draft = new MemoryStream();
        PageWriter.Write(PageWith(withoutData, []), draft);
        long room = mostBytes - draft.Length - BytesOfNotes;
        (Explorer explorer, List<string> leftOut) = list.AddData(withoutData, page.Packs, room, token);
        leftOut.AddRange(genome?.LeftOut ?? []);
        return (PageWith(explorer, leftOut), leftOut);

        Page PageWith(Explorer series, List<string> notes) =>
            page with { Sections = [overview.Build(run, notes), .. summaries, new Section("Series", [series])] };
    }

    /// <summary>The sections between the overview and the series. One that has nothing to show is null.</summary>
    private IEnumerable<Section?> SummarySections(Tuner? tuner, PagePacks packs)
    {
        if (tuner is not null || analysis.Spec.Only is not null)
            yield return TuningSection.Of(tuner);
        if (tuner?.Result is null)
            yield return sweep.Build();
        yield return methods?.Build();
        yield return genome?.Build(packs, choices);
    }
}
