using GeomFpop.Engine;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Solves the series of one sample. Every command and every worker goes through here, so a result is the same wherever
/// it was computed. It is safe on any thread.
/// </summary>
internal sealed class SampleSolver
{
    /// <summary>Each series as the engine gets it, or null if it has failed.</summary>
    private readonly Series?[] usable;

    /// <summary>For each series, the failure or the warnings that the checks gave.</summary>
    private readonly Outcome[] checks;

    /// <summary>Checks the series, and estimates the noise from all that pass. This takes a pass over the data.</summary>
    public SampleSolver(Analysis analysis, Sample sample)
    {
        Analysis = analysis;
        Sample = sample;
        Options = analysis.Options;
        usable = new Series?[sample.Series.Count];
        checks = new Outcome[sample.Series.Count];
        if (sample.Series.Count == 0)
            return;
        if (SeriesChecks.ListLengths(Options, sample.Columns) is { } problem)
        {
            Array.Fill(checks, new Outcome { Failure = $"{Place(null)}: {problem}" });
            return;
        }

        for (int i = 0; i < usable.Length; i++)
        {
            checks[i] = SeriesChecks.Cells(sample.Series[i], Options);
            if (checks[i].Failure is not null)
                continue;
            Series series = ForEngine(sample.Series[i]);
            if (FindRefusedCell(series, sample.Series[i]) is { } refusal)
                checks[i] = new Outcome { Failure = refusal };
            else
                usable[i] = series;
        }

        try
        {
            Options = SampleCalibration.Apply(usable, Options, analysis.ClipsOutliers);
        }
        catch (SeriesException refusal)
        {
            FailUsableSeries(Describe(refusal, rows: null));
        }

        Dispersion = Options.Models.Contains(Model.NegativeBinomial) ? [.. Options.Dispersion] : null;
        SigmaFloor = Options.AnyModel(model => model.ScaleOption == ScaleOption.SigmaFloor) ? [.. Options.SigmaFloor] : null;
        MemoryPressure.ClearAfterReading((long)sample.Series.Max(series => series.Length) * sample.Columns.Count);
    }

    public Analysis Analysis { get; }

    public Sample Sample { get; }

    /// <summary>The analysis' options, with this sample's scales filled in.</summary>
    public SegmenterOptions Options { get; }

    /// <summary>Each column's phi, or null if no column is negative binomial.</summary>
    public double[]? Dispersion { get; }

    /// <summary>Each column's least sd, or null if no column's model has one.</summary>
    public double[]? SigmaFloor { get; }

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
    public SeriesSolver Open(int series) => new(this, Sample.Series[series], usable[series], checks[series]);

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

    private static Series ForEngine(SampleSeries rows)
    {
        var series = Series.FromColumns(rows.Values);
        if (rows.Weights is not null)
            series = series.WithWeights(rows.Weights);
        if (rows.Positions is not null)
            series = series.WithPositions(rows.Positions);
        if (rows.Covariates.Length > 0)
            series = series.WithCovariates(rows.Covariates.Select(covariate => new ReadOnlyMemory<double>(covariate)));
        return rows.Trials is null ? series : series.WithTrials(rows.Trials);
    }

    /// <summary>The models check their cells before the noise is pooled, where an error would fail the whole sample.</summary>
    private string? FindRefusedCell(Series series, SampleSeries rows)
    {
        try
        {
            for (int column = 0; column < series.ColumnCount; column++)
                Options.ModelOf(column).CheckCells(series, column);
            return null;
        }
        catch (SeriesException error)
        {
            bool lacksTrials = rows.Trials is null && Options.ModelOf(error.Column ?? 0).UsesTrials;
            return Describe(error, rows) + (lacksTrials ? " --trials names their column." : "");
        }
    }

    private void FailUsableSeries(string message)
    {
        for (int i = 0; i < usable.Length; i++)
        {
            if (usable[i] is not null)
                checks[i] = new Outcome { Failure = message };
            usable[i] = null;
        }
    }
}
