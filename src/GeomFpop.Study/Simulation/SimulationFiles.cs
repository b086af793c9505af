using GeomFpop.Formats.Output;

namespace GeomFpop.Study.Simulation;

/// <summary>Writes simulations as tables that <c>segment</c> and <c>tune</c> read without options.</summary>
/// <param name="stream">Where the table goes. It stays open.</param>
/// <param name="format">Any format that holds a table.</param>
/// <param name="cancellation">Stops the writing.</param>
internal sealed class SimulationFiles(Stream stream, OutputFormat format, CancellationToken cancellation)
{
    private const int Decimals = 5;

    public void WriteSignal(Signal signal)
    {
        IEnumerator<double>[] columns = [.. Enumerable.Range(0, signal.Columns).Select(k => signal.Column(k).GetEnumerator())];
        var cells = new Cell[columns.Length];
        Write([.. Enumerable.Range(1, columns.Length).Select(k => $"y{k}")], Enumerable.Range(0, signal.Rows).Select(_ =>
        {
            for (int k = 0; k < columns.Length; k++)
                cells[k] = columns[k].MoveNext() ? Rounded(columns[k].Current) : default;
            return cells;
        }));
    }

    public void WriteTruth(Signal signal) => Write(["changepoint"], signal.ChangePoints.Select(row => new Cell[] { row }));

    /// <summary>One sample, to be named after its file.</summary>
    public void WriteProfile(Cohort cohort, int sample) => Write(
        ["chromosome", "position", "logratio"],
        from chromosome in cohort.Profile(sample)
        from i in Enumerable.Range(0, chromosome.Positions.Length)
        select new Cell[] { chromosome.Name, chromosome.Positions[i], Rounded(chromosome.LogRatios[i]) });

    /// <summary>All the samples, in long format.</summary>
    public void WriteCohort(Cohort cohort) => Write(
        ["sample", "chromosome", "position", "logratio"],
        from series in AllSeries(cohort)
        from i in Enumerable.Range(0, series.Rows.Positions.Length)
        select new Cell[] { series.Sample, series.Rows.Name, series.Rows.Positions[i], Rounded(series.Rows.LogRatios[i]) });

    /// <summary>Each change, with the position of the first probe after it.</summary>
    public void WriteTruth(Cohort cohort) => Write(
        ["sample", "chromosome", "changepoint", "position"],
        from series in AllSeries(cohort)
        from row in series.Rows.ChangePoints
        select new Cell[] { series.Sample, series.Rows.Name, row, series.Rows.Positions[row] });

    public void WriteLabels(Cohort cohort) => Write(
        ["sample", "chromosome", "from", "to", "changes"],
        from series in AllSeries(cohort)
        from label in series.Rows.Labels()
        select new Cell[] { series.Sample, series.Rows.Name, label.From, label.To, label.Changes });

    private static IEnumerable<(string Sample, SimulatedChromosome Rows)> AllSeries(Cohort cohort) =>
        from sample in Enumerable.Range(0, cohort.Samples)
        let name = cohort.NameOf(sample)
        from chromosome in cohort.Profile(sample)
        select (name, chromosome);

    /// <summary>Adding 0 turns -0 into 0.</summary>
    private static Cell Rounded(double value) => new(CellKind.ExactReal, Math.Round(value, Decimals) + 0.0);

    private void Write(string[] columns, IEnumerable<Cell[]> rows)
    {
        using var table = TableWriter.Create(stream, format, columns);
        foreach (Cell[] row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            table.Write(row);
        }

        table.Complete();
    }
}
