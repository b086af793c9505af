using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>
/// A row for each setting and method, over all the series: the spread of their numbers of changes, the engine's time, the
/// candidates it kept, and whether the methods agreed. Memory does not grow with the number of series.
/// </summary>
/// <remarks>
/// Each series has its own path through a range, so a range is shown at its ends and at the powers of two between.
/// </remarks>
internal sealed class CohortTable
{
    /// <summary>The relative difference in penalised cost within which exact methods agree.</summary>
    private const double Tolerance = 1e-9;

    private static readonly string[] Columns =
    [
        "setting", "method", "series", "changes_min", "changes_q1", "changes_median", "changes_q3", "changes_max", "changes_mean",
        "seconds", "candidates_mean", "candidates_max", "methods_agree", "cpu_seconds", "cpu_rank",
    ];

    private readonly List<Row> allRows = [];

    /// <summary>Each group has one target, and a row for each method.</summary>
    private readonly List<Row[]> rowsByTarget;

    public CohortTable(IReadOnlyList<Setting> settings)
    {
        for (int i = 0; i < settings.Count; i++)
        {
            string method = settings[i].Method.ToString();
            var range = settings[i].Target as PenaltyRange;
            allRows.Add(new Row(i, range?.From.ToString() ?? settings[i].Label, method, atEnd: false));
            if (range is not null && (i + 1 == settings.Count || !settings[i + 1].ContinuesRange))
                allRows.Add(new Row(i, range.To.ToString(), method, atEnd: true));
        }

        rowsByTarget = [.. allRows.GroupBy(row => (settings[row.Setting].Label, row.Label), (_, rows) => rows.ToArray())];
    }

    public void Add(IReadOnlyList<Outcome> outcomes)
    {
        foreach (Row[] rows in rowsByTarget)
        {
            double leastCost = double.PositiveInfinity;
            double mostCost = double.NegativeInfinity;
            double scale = 0;
            foreach (Row row in rows)
            {
                if (row.Add(outcomes[row.Setting].Results) is not (double cost, double penalties))
                    continue;
                leastCost = Math.Min(leastCost, cost + penalties);
                mostCost = Math.Max(mostCost, cost + penalties);
                scale = Math.Max(scale, Math.Abs(cost) + penalties);
            }

            if (mostCost - leastCost > Tolerance * scale)
                Array.ForEach(rows, row => row.Agreed = false);
        }
    }

    public void Write(Stream stream, OutputFormat format)
    {
        using var table = TableWriter.Create(stream, format, Columns);
        foreach (Row[] rows in rowsByTarget)
        {
            Row[] solved = Array.FindAll(rows, row => row.Series > 0);
            foreach (Row row in solved)
            {
                table.Write(
                    row.Label, row.Method, row.Series, row.Quantile(0), row.Quantile(0.25), row.Quantile(0.5), row.Quantile(0.75),
                    row.Quantile(1), (double)row.Changes / row.Series, row.Seconds, (double?)row.Candidates / row.Series,
                    row.MostCandidates, solved.Length > 1 ? row.Agreed : default(Cell),
                    row.CpuSeconds, RankOf(row.CpuSeconds, solved.Select(other => other.CpuSeconds)));
            }
        }

        ILookup<string, Row> rowsByMethod = allRows.Where(row => row.Series > 0).ToLookup(row => row.Method);
        if (rowsByMethod.Count > 1 && rowsByTarget.Count > 1)
        {
            foreach (IGrouping<string, Row> rows in rowsByMethod)
                WriteTotal(table, rows.Key, rows, RankOf(CpuSecondsOf(rows), rowsByMethod.Select(CpuSecondsOf)));
        }

        table.Complete();
    }

    private static double? CpuSecondsOf(IEnumerable<Row> rows) =>
        rows.Any(row => row.CpuSeconds is not null) ? rows.Sum(row => row.CpuSeconds) : null;

    /// <summary>A method's place among those compared, where 1 is the fastest.</summary>
    private static long? RankOf(double? seconds, IEnumerable<double?> all) =>
        seconds is null ? null : 1 + all.Count(other => other < seconds);

    private static void WriteTotal(TableWriter table, string method, IEnumerable<Row> rows, long? rank)
    {
        bool measured = rows.Any(row => row.Seconds is not null);
        table.Write(
            "all", method, rows.Max(row => row.Series), default, default, default, default, default, default,
            measured ? rows.Sum(row => row.Seconds) : null,
            measured ? (double?)rows.Sum(row => row.Candidates) / rows.Sum(row => row.Series) : null,
            rows.Max(row => row.MostCandidates), rows.All(row => row.Agreed), CpuSecondsOf(rows), rank);
    }

    /// <summary>The totals of one setting over the series.</summary>
    /// <param name="setting">The setting's index.</param>
    /// <param name="label">The target as the table shows it.</param>
    /// <param name="method">The method as the table shows it.</param>
    /// <param name="atEnd">Whether the row shows a range's upper end, rather than a piece's lower end.</param>
    private sealed class Row(int setting, string label, string method, bool atEnd)
    {
        private readonly SortedDictionary<int, long> seriesByChanges = [];

        public int Setting => setting;

        public string Label => label;

        public string Method => method;

        public long Series { get; private set; }

        public long Changes { get; private set; }

        public double? Seconds { get; private set; }

        public double? CpuSeconds { get; private set; }

        public long? Candidates { get; private set; }

        public long? MostCandidates { get; private set; }

        public bool Agreed { get; set; } = true;

        /// <summary>Counts a series. It gives the two parts of its penalised cost, or null if it has no result.</summary>
        public (double Cost, double Penalties)? Add(IReadOnlyList<SeriesResult> results)
        {
            if (results.Count == 0)
                return null;
            SeriesResult result = atEnd ? results[^1] : results[0];
            Series++;
            Changes += result.Changes;
            seriesByChanges[result.Changes] = seriesByChanges.GetValueOrDefault(result.Changes) + 1;
            if (result.Seconds is not null && !atEnd)
                Seconds = (Seconds ?? 0) + results.Sum(piece => piece.Seconds);
            if (result.CpuSeconds is not null && !atEnd)
                CpuSeconds = (CpuSeconds ?? 0) + results.Sum(piece => piece.CpuSeconds);
            if (result.Candidates is long candidates)
            {
                Candidates = (Candidates ?? 0) + candidates;
                MostCandidates = Math.Max(MostCandidates ?? 0, candidates);
            }

            double? endOfRange = atEnd ? result.PenaltyTo : result.PenaltyFrom;
            return (result.Cost, result.Changes * (endOfRange ?? result.Penalty ?? 0));
        }

        /// <summary>The least number of changes that at least this share of the series do not exceed.</summary>
        public int Quantile(double share)
        {
            long seen = 0;
            foreach ((int changes, long series) in seriesByChanges)
            {
                seen += series;
                if (seen >= share * Series)
                    return changes;
            }

            throw new InvalidOperationException("A row with no series has no quantile.");
        }
    }
}
