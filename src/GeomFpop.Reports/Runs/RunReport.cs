using GeomFpop.Jobs;

namespace GeomFpop.Reports;

/// <summary>Gathers a run's report, a sample at a time, and lays out its page.</summary>
internal sealed class RunReport(Analysis analysis, Choices choices, SampleFilter filter, CallRules rules)
{
    /// <summary>No report is larger, unless its names alone are.</summary>
    public const long MostBytes = 24_000_000;

    private readonly Overview _overview = new(analysis, choices);
    private readonly SweepSection _sweep = new(analysis, choices);
    private readonly SeriesList _list = new(choices, filter);

    /// <summary>Tuning solves only the labelled series, which say nothing of a cohort's genome.</summary>
    private readonly GenomeSection? _genome = analysis.Spec.Only is null ? new(rules) : null;

    public void Hear(string line) => _overview.Hear(line);

    public void Add(IReadOnlyList<Outcome> outcomes) => _sweep.Add(outcomes);

    public void Add(SolvedSample sample, bool isChosen)
    {
        _overview.Add(sample);
        _sweep.Add(sample);
        int listed = _list.Add(sample, isChosen);
        _genome?.Add(sample, listed);
    }

    /// <returns>The page, and a sentence for each thing that it leaves out.</returns>
    public (Page Page, List<string> LeftOut) Build(RunFacts run, Tuner? tuner, long mostBytes, CancellationToken token)
    {
        var page = new Page(Overview.Title(run), Overview.Subtitle(run), []);
        if (!_overview.HasResults)
            return (page with { Sections = [_overview.Build(run, [])] }, []);
        Section?[] middle =
        [
            tuner is not null || analysis.Spec.Only is not null ? TuningSection.Of(tuner) : null,
            tuner?.Result is null ? _sweep.Curves() : null, _sweep.Methods(), _genome?.Build(page.Packs, choices),
        ];

        // The samples' data gets the room that all the rest leaves.
        const int BytesOfNotes = 2000;
        Explorer outline = _list.Outline(page.Packs);
        using var trial = new MemoryStream();
        PageWriter.Write(With(outline, []), trial);
        (Explorer explorer, List<string> leftOut) =
            _list.Fill(outline, page.Packs, mostBytes - trial.Length - BytesOfNotes, token);
        leftOut.AddRange(_genome?.LeftOut ?? []);
        return (With(explorer, leftOut), leftOut);

        Page With(Explorer list, List<string> notes) =>
            page with { Sections = [_overview.Build(run, notes), .. middle.OfType<Section>(), new Section("Series", [list])] };
    }
}
