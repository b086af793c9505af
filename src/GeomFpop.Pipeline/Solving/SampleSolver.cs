using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Solves the series of one sample. Every command and every worker goes through here, so a result is the same wherever
/// it was computed. Safe on any thread.
/// </summary>
internal sealed class SampleSolver
{
    /// <summary>What the engine gets; null for a series that has failed.</summary>
    private readonly Series?[] sound;
    private readonly Outcome[] verdicts;

    /// <summary>Checks the series, and estimates the noise from all the sound ones. This takes a pass over the data.</summary>
    public SampleSolver(Analysis analysis, Sample sample)
    {
        (Analysis, Sample, Options) = (analysis, sample, analysis.Options);
        sound = new Series?[sample.Series.Count];
        verdicts = new Outcome[sample.Series.Count];
        if (sample.Series.Count == 0)
            return;
        if (SeriesChecks.ListLengths(Options, sample.Columns) is { } problem)
        {
            Array.Fill(verdicts, new Outcome { Failure = $"{Place(null)}: {problem}" });
            return;
        }

        for (int i = 0; i < sound.Length; i++)
        {
            SampleSeries rows = sample.Series[i];
            verdicts[i] = SeriesChecks.Cells(rows, Options.Models);
            if (verdicts[i].Failure is not null)
                continue;
            var values = Series.FromColumns(rows.Values);
            sound[i] = rows.Weights is null ? values : values.WithWeights(rows.Weights);
        }

        if (analysis.ClipsOutliers)
            Clip();
        Options = Calibrate(Options);
        Dispersion = Options.Models.Contains(Model.NegativeBinomial) ? [.. Options.Dispersion] : null;
        Garbage.ClearAfterReading((long)sample.Series.Max(series => series.Length) * sample.Columns.Count);
    }

    public Analysis Analysis { get; }

    public Sample Sample { get; }

    /// <summary>The analysis' options, with this sample's noise and dispersion filled in.</summary>
    public SegmenterOptions Options { get; }

    /// <summary>Each column's phi, or null if no column is negative binomial.</summary>
    public double[]? Dispersion { get; }

    /// <summary>Solves one series under some settings, which share its prefix sums.</summary>
    /// <param name="series">An index into the sample's series.</param>
    /// <param name="settings">Any of the analysis' settings.</param>
    /// <param name="progress">Told what share of this call is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the search within a fraction of a second.</param>
    /// <returns>An outcome for each setting. A series that cannot be solved gives failures, and throws nothing.</returns>
    public Outcome[] Solve(int series, IReadOnlyList<Setting> settings, Action<double>? progress, CancellationToken cancellation)
    {
        SeriesSolver solver = Open(series);
        var outcomes = new Outcome[settings.Count];
        for (int i = 0; i < outcomes.Length; i++)
        {
            int done = i;
            Action<double>? report = progress is null ? null : share => progress((done + share) / outcomes.Length);
            outcomes[i] = solver.Solve(settings[i], report, cancellation);
        }

        return outcomes;
    }

    /// <summary>For threads that share one series. It does no work yet.</summary>
    public SeriesSolver Open(int series) => new(this, Sample.Series[series], sound[series], verdicts[series]);

    /// <summary>Names a series, or with no chromosome the sample, for a message.</summary>
    public string Place(string? chromosome)
    {
        string input = Sample.Series[0].Origins[0].Input;
        bool namedByInput = Sample.ColumnsAreSamples || Sample.Name == SampleNames.OfFile(input);
        return (Sample.ColumnsAreSamples ? "the joined inputs" : UserText.Printable(input))
            + (namedByInput ? "" : $", sample {UserText.Quote(Sample.Name)}")
            + (chromosome is null ? "" : $", chromosome {UserText.Quote(chromosome)}");
    }

    /// <summary>
    /// Words the engine's refusal with the file's lines and names, in place of its numbers of rows and columns.
    /// </summary>
    /// <param name="error">The refusal.</param>
    /// <param name="rows">The series at fault, or null if it is the sample as a whole.</param>
    public string Describe(SeriesException error, SampleSeries? rows)
    {
        string place = rows is not null && error.Row is int row
            ? error.InWeights ? rows.LocateWeight(row) : rows.Locate(row, error.Column ?? 0)
            : Place(rows?.Chromosome) + (error.Column is int column ? $", column {UserText.Quote(Sample.Columns[column])}" : "");
        return $"{place}: {char.ToLowerInvariant(error.Problem[0])}{error.Problem[1..]}";
    }

    /// <summary>An outlier is measured against the noise from row to row, whichever noise the penalty then works with.</summary>
    private void Clip()
    {
        IReadOnlyList<double> sigma = Calibrate(Options with { Noise = NoiseEstimator.Mad }).Sigma;
        for (int i = 0; i < sound.Length; i++)
        {
            if (sound[i] is { } series)
                sound[i] = Outliers.Clip(series, sigma, Presets.ClipThreshold, Presets.ClipHalfWindow);
        }
    }

    /// <summary>Pools the sound series. Those that the engine refuses fail alone.</summary>
    private SegmenterOptions Calibrate(SegmenterOptions options)
    {
        while (Array.Exists(sound, series => series is not null))
        {
            try
            {
                return Segmenter.Calibrate([.. sound.OfType<Series>()], options);
            }
            catch (SeriesException error)
            {
                if (error.Row is null || !FailThoseWithBadCells(options))
                    FailTheRest(Describe(error, rows: null));
            }
        }

        return options;
    }

    /// <summary>A refusal names a row but not its series, so each is tried by itself.</summary>
    private bool FailThoseWithBadCells(SegmenterOptions options)
    {
        bool found = false;
        for (int i = 0; i < sound.Length; i++)
        {
            try
            {
                if (sound[i] is { } series)
                    Segmenter.Calibrate([series], options);
            }
            catch (SeriesException error)
            {
                if (error.Row is not null)
                    (sound[i], verdicts[i], found) = (null, new Outcome { Failure = Describe(error, Sample.Series[i]) }, true);
            }
        }

        return found;
    }

    private void FailTheRest(string message)
    {
        for (int i = 0; i < sound.Length; i++)
        {
            if (sound[i] is not null)
                (sound[i], verdicts[i]) = (null, new Outcome { Failure = message });
        }
    }
}
