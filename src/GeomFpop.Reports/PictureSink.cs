using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Figures;
using GeomFpop.Reports.Pages;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports;

/// <summary>The pictures that a user asked for. At least one of the two files is named.</summary>
/// <param name="Report">The HTML file.</param>
/// <param name="Plot">The .svg or .png file.</param>
/// <param name="Samples">Whose data is drawn: names or globs, with commas between them. Null for all.</param>
/// <param name="Region">The part of its sample that the plot shows.</param>
/// <param name="Calls">What counts as a gain, a loss and the same breakpoint.</param>
internal sealed record PictureSpec(string? Report, string? Plot, string? Samples, Region? Region, CallRules Calls)
{
    /// <summary>What the report may take. Long samples are thinned, and then the last ones left out, to fit it.</summary>
    public long MostBytes { get; init; } = RunReport.MostBytes;
}

/// <summary>Passes a run's results on to its real output, and keeps what its report and its plot need.</summary>
internal sealed class PictureSink : ResultSink
{
    private const int MostPointsOfAPng = 500_000;

    /// <summary>Each is an element, and drawing programs stall on many more.</summary>
    private const int MostPointsOfAnSvg = 50_000;

    private readonly PictureSpec spec;
    private readonly ResultSink? output;
    private readonly Choices choices;
    private readonly SampleFilter filter;
    private readonly RunReport? report;
    private readonly OutputFile? reportFile;
    private readonly OutputFile? plotFile;
    private readonly List<(string Sample, List<Fit> Fits, Func<SampleSeries> Rows)> waiting = [];
    private readonly ILookup<SeriesName, Label> labels;
    private SolvedSample? plotted;
    private long chosen;

    /// <summary>Opens the files. Call it before the work, so that one that cannot be made is found early.</summary>
    /// <param name="analysis">What is solved. A run in this process needs <see cref="Analysis.KeepsRows"/>.</param>
    /// <param name="spec">What to draw.</param>
    /// <param name="output">Also gets the results. The caller disposes it.</param>
    /// <param name="labels">Where the output is a <see cref="Tuner"/>, its labels.</param>
    public PictureSink(Analysis analysis, PictureSpec spec, ResultSink? output, IReadOnlyList<Label>? labels = null)
    {
        (this.spec, this.output, choices, filter) = (spec, output, new Choices(analysis), new SampleFilter(spec.Samples));
        this.labels = (labels ?? [])
            .ToLookup(label => label.Series with { Chromosome = Chromosomes.Key(label.Series.Chromosome) });
        report = spec.Report is null ? null : new RunReport(analysis, choices, filter, spec.Calls);
        try
        {
            reportFile = spec.Report is null ? null : OutputFile.Create(spec.Report);
            plotFile = spec.Plot is null ? null : OutputFile.Create(spec.Plot);
        }
        catch (OutputException error)
        {
            reportFile?.Dispose();
            throw new OutputException(
                error.Message.Replace("another --output", "another place").Replace("Give --output ", "Give "), error);
        }
    }

    public override string? Warning => output?.Warning;

    public override void Hear(string line) => report?.Hear(line);

    public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
    {
        output?.Add(sample, outcomes);
        report?.Add(outcomes);

        // Tuning decides at its end which setting to show, so until then everything waits.
        if (waiting.Count > 0 && waiting[^1].Sample != sample && output is not Tuner)
            TakeWaiting();
        if (choices.FitsOf(outcomes) is [_, ..] fits)
            waiting.Add((sample, fits, outcomes.First(outcome => outcome.Rows is not null).Rows!));
    }

    public override void Complete()
    {
        output?.Complete();
        if (output is Tuner { Result: { } best })
            choices.Featured = new Choice(0, best.Penalty.Multiple);
        TakeWaiting();
    }

    /// <summary>Writes the files, after the output. A report is written even of a run in which everything failed.</summary>
    /// <exception cref="UsageException">What the plot was to show is not among the results.</exception>
    public void Draw(RunFacts run, Action<string> print, CancellationToken cancellation)
    {
        string? problem = filter.Problem;
        if (report is not null)
        {
            (Page page, List<string> leftOut) = report.Build(run, output as Tuner, spec.MostBytes, cancellation);
            PageWriter.Write(page, reportFile!.Stream);
            reportFile.Commit();
            leftOut.ForEach(sentence => print($"note: {UserText.Printable(spec.Report!)}: {sentence}"));
        }

        if (problem is not null && plotFile is not null && plotted is null)
            throw new UsageException(problem);
        if (problem is not null)
            print($"warning: {problem}");
        if (plotted is not null)
            DrawPlot(plotted, print);
    }

    public override void Dispose()
    {
        reportFile?.Dispose();
        plotFile?.Dispose();
        base.Dispose();
    }

    private void DrawPlot(SolvedSample sample, Action<string> print)
    {
        string place = $"note: {UserText.Printable(spec.Plot!)}";
        Figure figure = new SampleFigure(sample, spec.Region, choices.FeaturedPenalty).Draw(
            Figure.IsPng(spec.Plot!) ? MostPointsOfAPng : MostPointsOfAnSvg, note => print($"{place}: {note}"));
        if (Figure.IsPng(spec.Plot!))
            PngWriter.Write(figure, plotFile!.Stream);
        else
            SvgWriter.Write(figure, plotFile!.Stream);
        plotFile.Commit();
        if (chosen > 1)
            print($"{place}: it shows {UserText.Quote(sample.Name)}, the first of {chosen:N0} samples. --samples chooses.");
    }

    private void TakeWaiting()
    {
        foreach (var own in waiting.GroupBy(series => series.Sample))
        {
            var sample = new SolvedSample(own.Key,
            [
                .. own.Select(series => Solved(own.Key, series.Fits, series.Rows))
                    .OrderBy(one => Chromosomes.Rank(one.Chromosome)),
            ]);
            bool isChosen = filter.Chooses(sample.Name);
            chosen += isChosen ? 1 : 0;
            plotted ??= isChosen && plotFile is not null ? sample : null;
            report?.Add(sample, isChosen);
        }

        waiting.Clear();
    }

    private SolvedSeries Solved(string sample, List<Fit> fits, Func<SampleSeries> rows)
    {
        SeriesResult featured = choices.FeaturedOf(fits).Result;
        IEnumerable<Label> labels = this.labels[new SeriesName(sample, Chromosomes.Key(featured.Chromosome))];
        return new SolvedSeries(fits, featured, rows, [.. output is Tuner tuner ? labels.Except(tuner.Outside) : labels]);
    }
}
