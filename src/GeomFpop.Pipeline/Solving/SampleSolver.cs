using GeomFpop.Engine;
using GeomFpop.Engine.CopyNumber;
using GeomFpop.Engine.Estimation;
using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Solves the series of one sample. Every command and every worker goes through here, so a result is the same wherever
/// it was computed. It is safe on any thread.
/// </summary>
internal sealed class SampleSolver
{
    /// <summary>Each series as the engine gets it, or null if it has failed.</summary>
    private readonly ReadySeries?[] usable;

    /// <summary>For each series, the failure or the warnings that the checks gave.</summary>
    private readonly Outcome[] checks;

    private readonly bool clipsInPlace;

    /// <summary>Checks the series, and estimates the noise from all that pass. This takes a pass over the data.</summary>
    /// <param name="analysis">What is solved.</param>
    /// <param name="sample">The sample.</param>
    /// <param name="ownsValues">Whether the caller has no further use for the sample, so that it may be clipped in place.</param>
    /// <param name="cancellation">Stops the work.</param>
    public SampleSolver(Analysis analysis, Sample sample, bool ownsValues = false, CancellationToken cancellation = default)
    {
        clipsInPlace = ownsValues && !analysis.KeepsRows;
        Analysis = analysis;
        Sample = sample;
        Options = analysis.Options;
        usable = new ReadySeries?[sample.Series.Count];
        checks = new Outcome[sample.Series.Count];
        if (sample.Series.Count == 0)
            return;
        string? problem = null;
        if (sample.Series[0].Trials is not null && analysis.Read.Trials is null)
        {
            (analysis, problem) = analysis.ForCountsOfTrials;
            Analysis = analysis;
            Options = analysis.Options;
        }

        problem ??= SeriesChecks.ListLengths(Options, sample.Columns);
        if (problem is not null)
        {
            Array.Fill(checks, new Outcome { Failure = $"{Place(null)}: {problem}" });
            return;
        }

        for (int i = 0; i < usable.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            checks[i] = SeriesChecks.Cells(sample.Series[i], Options);
            if (checks[i].Failure is not null)
                continue;
            try
            {
                usable[i] = ReadySeries.Of(Checked(sample.Series[i]), analysis, cancellation) with
                {
                    RowsAfterGaps = analysis.ValueOf(SolvingOptions.MaxGap)?.RowsAfterGaps(sample.Series[i]) ?? [],
                };
            }
            catch (SeriesException refusal)
            {
                bool lacksTrials = sample.Series[i].Trials is null && refusal.Row is not null
                    && Options.ModelOf(refusal.Column ?? 0).UsesTrials;
                string advice = lacksTrials ? " --trials names their column." : "";
                checks[i] = new Outcome { Failure = Describe(refusal, sample.Series[i]) + advice };
            }
        }

        if (!analysis.ChoosesModels)
            Options = Calibrate(cancellation);
        MemoryPressure.ClearAfterReading((long)sample.Series.Max(series => series.Length) * sample.Columns.Count);
    }

    public Analysis Analysis { get; }

    public Sample Sample { get; }

    /// <summary>The analysis' options, with this sample's scales filled in.</summary>
    public SegmenterOptions Options { get; }

    /// <summary>Whether the solver holds a second copy of the values, with the season or the outliers taken out.</summary>
    public bool CopiesValues =>
        (Analysis.ClipsOutliers && !clipsInPlace) || Analysis.ClipsSpikes || Analysis.RemovesSeason || Analysis.Read.Call;

    /// <summary>Solves one series under some settings, which share its prefix sums.</summary>
    /// <param name="series">An index into the sample's series.</param>
    /// <param name="settings">Any of the analysis' settings.</param>
    /// <param name="progress">Told what share of this call is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the search within a fraction of a second.</param>
    /// <returns>An outcome for each setting. A series that cannot be solved gives failures, and throws nothing.</returns>
    public Outcome[] Solve(int series, IReadOnlyList<Setting> settings, Action<double>? progress, CancellationToken cancellation)
    {
        SeriesSolver solver = Open(series, settings);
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
    /// <param name="series">An index into the sample's series.</param>
    /// <param name="settings">Those of the analysis' settings that will be asked for.</param>
    public SeriesSolver Open(int series, IReadOnlyList<Setting> settings) =>
        new(this, Sample.Series[series], usable[series], checks[series], settings);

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
        string place;
        if (rows is not null && error.Row is int row)
            place = error.InWeights ? rows.LocateWeight(row) : rows.Locate(row, error.Column ?? 0);
        else if (error.Column is int column)
            place = $"{Place(rows?.Chromosome)}, column {UserText.Quote(Sample.Columns[column])}";
        else
            place = Place(rows?.Chromosome);
        return $"{place}: {char.ToLowerInvariant(error.Problem[0])}{error.Problem[1..]}";
    }

    public static Series ForEngine(SampleSeries rows)
    {
        rows = rows.Unwound();
        var series = Series.FromColumns(Array.ConvertAll(rows.Values, column => (ReadOnlyMemory<double>)column));
        if (rows.Weights is not null)
            series = series.WithWeights(rows.Weights);
        if (rows.Positions is not null)
        {
            series = series.WithPositions(rows.Positions);
            series = series.With(series.Inputs with
            {
                MillisecondsPerPosition = Clock.Milliseconds(rows.Coordinates, rows.Clock),
                ClockOffsets = rows.Clock?.ChangingOffsets(rows.Positions),
            });
        }

        if (rows.Covariates.Length > 0)
            series = series.WithCovariates(rows.Covariates.Select(covariate => new ReadOnlyMemory<double>(covariate)));
        return rows.Trials is null ? series : series.WithTrials(rows.Trials);
    }

    /// <summary>The models check their cells before the noise is pooled, where an error would fail the whole sample.</summary>
    private Series Checked(SampleSeries rows)
    {
        Series series = ForEngine(rows);
        for (int column = 0; column < series.ColumnCount; column++)
            Options.ModelOf(column).CheckCells(series, column);
        return series;
    }

    /// <summary>Clips and calibrates the usable series together. If that fails, they all do.</summary>
    private SegmenterOptions Calibrate(CancellationToken cancellation)
    {
        Series?[] series = Array.ConvertAll(usable, ready => ready?.Series);
        try
        {
            if (Analysis.Read.Call)
                return PrepareCalls(cancellation);
            SegmenterOptions calibrated = SampleCalibration.Apply(series, Options, Analysis.ClipsOutliers, clipsInPlace);
            for (int i = 0; i < usable.Length; i++)
                usable[i] = usable[i] is { } ready ? ready with { Series = series[i]! } : null;
            return calibrated;
        }
        catch (SeriesException refusal)
        {
            for (int i = 0; i < usable.Length; i++)
                checks[i] = usable[i] is null ? checks[i] : new Outcome { Failure = Describe(refusal, rows: null) };
            Array.Clear(usable);
            return Options;
        }
    }

    private SegmenterOptions PrepareCalls(CancellationToken cancellation)
    {
        int[] solvable = [.. Enumerable.Range(0, usable.Length).Where(i => usable[i] is not null)];
        if (solvable.Length == 0)
            return Options;
        bool[] isSex = Chromosomes.AreSex([.. Sample.Series.Select(series => series.Chromosome)]);
        Chromosome[] chromosomes = Array.ConvertAll(
            solvable, i => new Chromosome(usable[i]!.Series, isSex[i], usable[i]!.RowsAfterGaps)
            {
                IsY = Chromosomes.Key(Sample.Series[i].Chromosome) is "Y" or "24",
            });
        var called = new CopyNumberSample(chromosomes, Options, Analysis.ClipsOutliers, cancellation);
        if (called.CentreIsImbalanced)
        {
            var warning = new Warning(Place(null), "its commonest level has unequal alleles, so it may not be two copies. "
                + "Calls are relative to that level, and loh there may be a gain or a loss. Look at the sample with --plot.");
            checks[solvable[0]] = checks[solvable[0]] with { Warnings = [.. checks[solvable[0]].Warnings, warning] };
        }

        foreach ((int i, CalledChromosome chromosome) in solvable.Zip(called.Chromosomes))
            usable[i] = usable[i]! with { Series = chromosome.Broad, Called = chromosome };
        return called.Options;
    }
}
