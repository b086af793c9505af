using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Figures;
using GeomFpop.Reports.Pages;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports;

/// <summary>Passes a run's results on to its real output, and keeps what its report and its plot need.</summary>
internal sealed class PictureSink : ResultSink
{
    private const int MostPointsOfAPng = 500_000;

    /// <summary>Each point of an SVG is an element, and drawing programs stall on many more than this.</summary>
    private const int MostPointsOfAnSvg = 50_000;

    private readonly PictureSpec spec;
    private readonly ResultSink? output;
    private readonly Choices choices;
    private readonly SampleFilter filter;
    private readonly RunReport? report;
    private readonly OutputFile? reportFile;
    private readonly OutputFile? plotFile;
    private readonly OutputFile? cohortFile;
    private readonly GenomeSection? cohort;
    private readonly List<PendingSeries> pending = [];
    private readonly ILookup<SeriesName, Label> labels;
    private SolvedSample? sampleToPlot;
    private long chosenSamples;

    /// <summary>Opens the files. Call it before the work, so that one that cannot be made is found early.</summary>
    /// <param name="analysis">What is solved. A run in this process needs <see cref="Analysis.KeepsRows"/>.</param>
    /// <param name="spec">What to draw.</param>
    /// <param name="output">The sink that the results are passed on to. The caller disposes it.</param>
    /// <param name="labels">Where the output is a <see cref="Tuner"/>, its labels.</param>
    public PictureSink(Analysis analysis, PictureSpec spec, ResultSink? output, IReadOnlyList<Label>? labels = null)
    {
        this.spec = spec;
        this.output = output;
        choices = new Choices(analysis);
        filter = new SampleFilter(spec.Samples);
        this.labels = (labels ?? []).ToLookup(label => label.Series.Key());
        cohort = spec.CohortPlot is null ? null : new GenomeSection(spec.Calls);
        report = spec.Report is null ? null : new RunReport(analysis, choices, filter, spec.Calls);
        try
        {
            reportFile = spec.Report is null ? null : OutputFile.Create(spec.Report);
            plotFile = spec.Plot is null ? null : OutputFile.Create(spec.Plot);
            cohortFile = spec.CohortPlot is null ? null : OutputFile.Create(spec.CohortPlot);
        }
        catch (OutputException error)
        {
            reportFile?.Dispose();
            plotFile?.Dispose();

            // The message advises on --output, but these files are named by other options.
            throw new OutputException(
                error.Message.Replace("another --output", "another place").Replace("Give --output ", "Give "), error);
        }
    }

    public override string? Warning => output?.Warning;

    public override string? Note => output?.Note;

    public override void AddMessage(string line) => report?.AddMessage(line);

    public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
    {
        output?.Add(sample, outcomes);
        report?.Add(outcomes);

        // A sample is complete when the next begins. But tuning picks the setting to show at its end, so there all must wait.
        bool startsSample = pending.Count > 0 && pending[^1].Sample != sample;
        if (startsSample && output is not Tuner)
            AddPendingSamples();
        List<SliderFit> fits = choices.FitsOf(outcomes).ConvertAll(fit => fit with { Result = spec.Calls.Apply(fit.Result) });
        if (fits.Count > 0)
            pending.Add(new PendingSeries(sample, fits, outcomes.First(outcome => outcome.Rows is not null).Rows!));
    }

    public override void Complete()
    {
        output?.Complete();
        if (output is Tuner { Result: { } best })
            choices.Featured = new SliderPosition(Stop: 0, best.Penalty.Multiple);
        AddPendingSamples();
    }

    /// <summary>Writes the files, after the output. A report is written even of a run in which everything failed.</summary>
    /// <exception cref="UsageException">What the plot was to show is not among the results.</exception>
    public void Draw(RunFacts run, Action<string> print, CancellationToken cancellation)
    {
        if (report is not null)
        {
            (Page page, List<string> leftOut) = report.Build(run, output as Tuner, spec.MostBytes, cancellation);
            PageWriter.Write(page, reportFile!.Stream);
            reportFile.Commit();
            foreach (string sentence in leftOut)
                print($"note: {UserText.Printable(spec.Report!)}: {sentence}");
        }

        if (filter.DescribeUnmatched() is { } problem)
        {
            if (plotFile is not null && sampleToPlot is null)
                throw new UsageException(problem);
            print($"warning: {problem}");
        }

        if (sampleToPlot is not null)
            DrawPlot(sampleToPlot, print);
        if (cohort is not null && chosenSamples > 0)
        {
            Figure figure = cohort.Draw(sentence => print($"note: {UserText.Printable(spec.CohortPlot!)}: {sentence}"));
            Save(figure, spec.CohortPlot!, cohortFile!);
        }
    }

    public override void Dispose()
    {
        reportFile?.Dispose();
        plotFile?.Dispose();
        cohortFile?.Dispose();
        base.Dispose();
    }

    private static void Save(Figure figure, string path, OutputFile file)
    {
        if (Figure.IsPng(path))
            PngWriter.Write(figure, file.Stream);
        else
            SvgWriter.Write(figure, file.Stream);
        file.Commit();
    }

    private void DrawPlot(SolvedSample sample, Action<string> print)
    {
        var layout = new SampleFigure(sample.ForDrawing(), spec.Region, choices.FeaturedPenalty);
        Save(layout.Draw(Figure.IsPng(spec.Plot!) ? MostPointsOfAPng : MostPointsOfAnSvg, Note), spec.Plot!, plotFile!);
        if (chosenSamples > 1)
        {
            string orCohort = sample.Series[0].Chromosome is null ? "" : ", and --plot-cohort draws them all";
            Note($"it shows {UserText.Quote(sample.Name)}, the first of {chosenSamples:N0} samples. "
                + $"--samples chooses{orCohort}.");
        }

        void Note(string sentence) => print($"note: {UserText.Printable(spec.Plot!)}: {sentence}");
    }

    private void AddPendingSamples()
    {
        foreach (IGrouping<string, PendingSeries> group in pending.GroupBy(series => series.Sample))
        {
            IEnumerable<PendingSeries> alike = group.Zip(
                SharedParameters.Of([.. group.Select(one => one.Fits)]), (one, fits) => one with { Fits = fits });
            SolvedSeries[] series = [.. alike.Select(ToSolved).OrderBy(one => Chromosomes.Rank(one.Chromosome))];
            var sample = new SolvedSample(group.Key, series) { ListsChanges = output is WrittenResults { ListsChanges: true } };
            bool isChosen = filter.Chooses(sample.Name);
            if (isChosen)
                chosenSamples++;
            if (isChosen && plotFile is not null)
                sampleToPlot ??= sample;
            if (isChosen)
                cohort?.Add(sample, SeriesList.NotListed);
            report?.Add(sample, isChosen);
        }

        pending.Clear();
    }

    private SolvedSeries ToSolved(PendingSeries series)
    {
        SeriesResult featured = choices.FeaturedOf(series.Fits).Result;
        IEnumerable<Label> ownLabels = labels[new SeriesName(series.Sample, featured.Chromosome).Key()];
        if (output is Tuner tuner)
            ownLabels = ownLabels.Except(tuner.Outside);
        return new SolvedSeries(series.Fits, featured, series.ReadRows, [.. ownLabels]);
    }

    /// <summary>A series that waits for the rest of its sample, or for the end of tuning.</summary>
    private sealed record PendingSeries(string Sample, List<SliderFit> Fits, Func<SampleSeries> ReadRows);
}
