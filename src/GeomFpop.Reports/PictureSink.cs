using GeomFpop.Formats;
using GeomFpop.Jobs;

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

    private readonly PictureSpec _spec;
    private readonly ResultSink? _output;
    private readonly Choices _choices;
    private readonly SampleFilter _filter;
    private readonly RunReport? _report;
    private readonly OutputFile? _reportFile;
    private readonly OutputFile? _plotFile;
    private readonly List<(string Sample, List<Fit> Fits, Func<SampleSeries> Rows)> _waiting = [];
    private readonly ILookup<SeriesName, Label> _labels;
    private SolvedSample? _plotted;
    private long _chosen;

    /// <summary>Opens the files. Call it before the work, so that one that cannot be made is found early.</summary>
    /// <param name="analysis">What is solved. A run in this process needs <see cref="Analysis.KeepsRows"/>.</param>
    /// <param name="spec">What to draw.</param>
    /// <param name="output">Also gets the results. The caller disposes it.</param>
    /// <param name="labels">Where the output is a <see cref="Tuner"/>, its labels.</param>
    public PictureSink(Analysis analysis, PictureSpec spec, ResultSink? output, IReadOnlyList<Label>? labels = null)
    {
        (_spec, _output, _choices, _filter) = (spec, output, new Choices(analysis), new SampleFilter(spec.Samples));
        _labels = (labels ?? []).ToLookup(label => label.Series with { Chromosome = Chromosomes.Key(label.Series.Chromosome) });
        _report = spec.Report is null ? null : new RunReport(analysis, _choices, _filter, spec.Calls);
        try
        {
            _reportFile = spec.Report is null ? null : OutputFile.Create(spec.Report);
            _plotFile = spec.Plot is null ? null : OutputFile.Create(spec.Plot);
        }
        catch (OutputException error)
        {
            _reportFile?.Dispose();
            throw new OutputException(
                error.Message.Replace("another --output", "another place").Replace("Give --output ", "Give "), error);
        }
    }

    public override string? Warning => _output?.Warning;

    public override void Hear(string line) => _report?.Hear(line);

    public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
    {
        _output?.Add(sample, outcomes);
        _report?.Add(outcomes);

        // Tuning decides at its end which setting to show, so until then everything waits.
        if (_waiting.Count > 0 && _waiting[^1].Sample != sample && _output is not Tuner)
            TakeWaiting();
        if (_choices.FitsOf(outcomes) is [_, ..] fits)
            _waiting.Add((sample, fits, outcomes.First(outcome => outcome.Rows is not null).Rows!));
    }

    public override void Complete()
    {
        _output?.Complete();
        if (_output is Tuner { Result: { } best })
            _choices.Featured = new Choice(0, best.Penalty.Multiple);
        TakeWaiting();
    }

    /// <summary>Writes the files, after the output. A report is written even of a run in which everything failed.</summary>
    /// <exception cref="UsageException">What the plot was to show is not among the results.</exception>
    public void Draw(RunFacts run, Action<string> print, CancellationToken cancellation)
    {
        string? problem = _filter.Problem;
        if (_report is not null)
        {
            (Page page, List<string> leftOut) = _report.Build(run, _output as Tuner, _spec.MostBytes, cancellation);
            PageWriter.Write(page, _reportFile!.Stream);
            _reportFile.Commit();
            leftOut.ForEach(sentence => print($"note: {UserText.Printable(_spec.Report!)}: {sentence}"));
        }

        if (problem is not null && _plotFile is not null && _plotted is null)
            throw new UsageException(problem);
        if (problem is not null)
            print($"warning: {problem}");
        if (_plotted is not null)
            DrawPlot(_plotted, print);
    }

    public override void Dispose()
    {
        _reportFile?.Dispose();
        _plotFile?.Dispose();
        base.Dispose();
    }

    private void DrawPlot(SolvedSample sample, Action<string> print)
    {
        string place = $"note: {UserText.Printable(_spec.Plot!)}";
        Figure figure = new SampleFigure(sample, _spec.Region, _choices.FeaturedPenalty).Draw(
            Figure.IsPng(_spec.Plot!) ? MostPointsOfAPng : MostPointsOfAnSvg, note => print($"{place}: {note}"));
        if (Figure.IsPng(_spec.Plot!))
            PngWriter.Write(figure, _plotFile!.Stream);
        else
            SvgWriter.Write(figure, _plotFile!.Stream);
        _plotFile.Commit();
        if (_chosen > 1)
            print($"{place}: it shows {UserText.Quote(sample.Name)}, the first of {_chosen:N0} samples. --samples chooses.");
    }

    private void TakeWaiting()
    {
        foreach (var own in _waiting.GroupBy(series => series.Sample))
        {
            var sample = new SolvedSample(own.Key,
            [
                .. own.Select(series => Solved(own.Key, series.Fits, series.Rows))
                    .OrderBy(one => Chromosomes.Rank(one.Chromosome)),
            ]);
            bool isChosen = _filter.Chooses(sample.Name);
            _chosen += isChosen ? 1 : 0;
            _plotted ??= isChosen && _plotFile is not null ? sample : null;
            _report?.Add(sample, isChosen);
        }

        _waiting.Clear();
    }

    private SolvedSeries Solved(string sample, List<Fit> fits, Func<SampleSeries> rows)
    {
        SeriesResult featured = _choices.FeaturedOf(fits).Result;
        IEnumerable<Label> labels = _labels[new SeriesName(sample, Chromosomes.Key(featured.Chromosome))];
        return new SolvedSeries(fits, featured, rows, [.. _output is Tuner tuner ? labels.Except(tuner.Outside) : labels]);
    }
}
