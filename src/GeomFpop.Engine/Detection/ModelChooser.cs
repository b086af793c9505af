using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Seasons;
using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine.Detection;

/// <summary>Chooses a series' season, its clipping, and each column's model.</summary>
/// <remarks>
/// <para>
/// The candidates are <see cref="Levels"/>, <see cref="Lines"/>, <see cref="Spread"/> and <see cref="Counts"/>. Each is fitted
/// with and without a season, and the one with the least <see cref="Candidate.Score"/> is taken.
/// </para>
/// <para>
/// The columns are then solved together, each with its own model. Only that last search resolves near ties in wide precision.
/// </para>
/// </remarks>
internal sealed record ModelChooser
{
    private const int FewestCyclesIfWandering = 8;

    /// <summary>The period of a season that is to be removed. Null leaves that to <see cref="FindsSeason"/>.</summary>
    public Distance? Period { get; init; }

    public bool FindsSeason { get; init; } = true;

    public bool ClipsSpikes { get; init; } = true;

    /// <summary>The fewest rows in a segment, or null for the candidates' own.</summary>
    public int? MinLength { get; init; }

    /// <exception cref="SeriesException">A value or a weight is not allowed, or the period does not suit the series.</exception>
    public ModelChoice Choose(Series series, CancellationToken token)
    {
        // This refuses what no model could take, and names the caller's row.
        _ = new NonEmptyRows(series, new SegmenterOptions());
        if (Period is Distance given)
            return WithSeason(series, given, token).Choice;
        Series clipped = Clipped(series);
        ProposedPeriod? proposed = FindsSeason ? PeriodFinder.Find(clipped) : null;
        if (proposed is null)
        {
            return FindsSeason && PeriodOfSpikes(series, clipped) is Distance period
                ? WithSeason(series, period, token).Choice
                : Fit(series, clipped, series, period: null, token).Choice;
        }

        Scored seasonal = WithSeason(series, proposed.Period, token);
        if (proposed.IsBeyondDoubt)
            return seasonal.Choice;

        Scored plain = Fit(series, clipped, series, period: null, token);

        // Changes that come at nearly even intervals, and a few swings of a wandering series, can both look like a season.
        bool leavesMoreNoise = seasonal.LogNoise > plain.LogNoise + 0.1 * series.ColumnCount;
        bool mayBeSwings = seasonal.Wanders && proposed.Cycles < FewestCyclesIfWandering;
        return seasonal.Score < plain.Score && !leavesMoreNoise && !mayBeSwings ? seasonal.Choice : plain.Choice;
    }

    /// <summary>
    /// The rule. A candidate that the levels' residuals give no reason for is not solved, which saves most of the time.
    /// </summary>
    private static ChosenColumn Best(StandardColumn column, CancellationToken token)
    {
        var levels = new Levels(column);
        if (column.Sd == 0)
            return new ChosenColumn(levels, column);
        List<Candidate> tried = [levels.Settle(token)];
        if (Lines.AreWorthTrying(column, levels))
            tried.Add(new Lines(column).Settle(token));

        // The other two would take the swings of a wandering series for changes of its noise.
        bool wanders = tried.MinBy(candidate => candidate.Score)!.Wanders;
        if (!wanders && Spread.IsWorthTrying(column, levels, token)
            && new Spread(column, levels).Settle(token) is { Fit.Changes: > 0 } spread)
        {
            tried.Add(spread);
        }

        if (!wanders && column.MayBeCounts)
            tried.Add(new Counts(column).Settle(token));
        return new ChosenColumn(tried.MinBy(candidate => candidate.Score)!, column);
    }

    /// <summary>A spike in every December is a season. Clipping hides it from the periodogram, and from the rule too.</summary>
    private static Distance? PeriodOfSpikes(Series series, Series clipped) =>
        clipped != series && PeriodFinder.Find(series) is { Prominence: > 30, Cycles: >= 4 } found ? found.Period : null;

    private Series Clipped(Series series) => ClipsSpikes ? Spikes.Clip(series) : series;

    private Scored WithSeason(Series series, Distance period, CancellationToken token)
    {
        var season = new Season(series, period);
        Series rest = season.Remove(out double parameters);
        Scored scored = Fit(series, Clipped(rest), rest, period, token);

        // A pattern is charged a little more than it would gain on noise alone, and then for the search for its period.
        double rows = series.Length, gainOnNoise = rows * Logarithm.Of(rows, rows - parameters / series.ColumnCount);
        double charge = series.ColumnCount * 1.2 * gainOnNoise + Candidate.Bic(series.Length, columns: 1, parameters: 3);
        return scored with { Score = scored.Score + charge };
    }

    /// <param name="series">The series as it was given.</param>
    /// <param name="clipped">What is fitted.</param>
    /// <param name="unclipped">The same before clipping.</param>
    /// <param name="period">The period of the season that was removed, if any.</param>
    /// <param name="token">Stops the searches.</param>
    private Scored Fit(Series series, Series clipped, Series unclipped, Distance? period, CancellationToken token)
    {
        var columns = new ChosenColumn[series.ColumnCount];
        for (int k = 0; k < columns.Length; k++)
        {
            bool mayBeCounts = period is null && Counts.AreWorthTrying(series, k);

            // Where a season is all that there is, only rounding is left of the column.
            double rounding = period is null ? 0 : 1e-13 * ColumnSummary.Of(series.Column(k).Span).Reach(0);
            var column = new StandardColumn(clipped, k, rounding) { MayBeCounts = mayBeCounts, GivenMinLength = MinLength };
            columns[k] = Best(column, token);
        }

        var choice = new ModelChoice(clipped, columns, period, clipsSpikes: clipped != unclipped);
        return new Scored(
            choice, columns.Sum(column => column.Score), columns.Sum(column => Logarithm.Of(column.NoiseSd, 1)),
            columns.All(column => column.Wanders));
    }

    private sealed record Scored(ModelChoice Choice, double Score, double LogNoise, bool Wanders);
}
