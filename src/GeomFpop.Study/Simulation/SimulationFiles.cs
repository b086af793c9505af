using GeomFpop.Formats.Output;

namespace GeomFpop.Study.Simulation;

/// <summary>Writes simulations as tables that <c>segment</c> and <c>tune</c> read.</summary>
/// <param name="stream">Where the table goes. It stays open.</param>
/// <param name="format">Any format that holds a table.</param>
/// <param name="cancellation">Stops the writing.</param>
internal sealed class SimulationFiles(Stream stream, OutputFormat format, CancellationToken cancellation)
{
    private const int Decimals = 5;

    public void WriteSignal(Signal signal) => Write([.. signal.Table().Select(column => column.Name)], RowsOf(signal));

    public void WriteTruth(Signal signal) => Write(["changepoint"], signal.ChangePoints.Select(row => new Cell[] { row }));

    /// <summary>Writes one sample. The table has no column of names, since the file's name is the sample's.</summary>
    public void WriteProfile(Cohort cohort, int sample) => Write(
        ProbeColumns(cohort),
        from chromosome in cohort.Profile(sample)
        from i in Enumerable.Range(0, chromosome.Positions.Length)
        select ProbeCells(chromosome, i));

    /// <summary>Writes all the samples, in long format.</summary>
    public void WriteCohort(Cohort cohort) => Write(
        ["sample", .. ProbeColumns(cohort)],
        from series in AllSeries(cohort)
        let chromosome = series.Chromosome
        from i in Enumerable.Range(0, chromosome.Positions.Length)
        select (Cell[])[series.Sample, .. ProbeCells(chromosome, i)]);

    /// <summary>Writes each change, with the position of the first probe after it.</summary>
    public void WriteTruth(Cohort cohort) => Write(
        ["sample", "chromosome", "changepoint", "position"],
        from series in AllSeries(cohort)
        from row in series.Chromosome.ChangePoints
        select new Cell[] { series.Sample, series.Chromosome.Name, row, series.Chromosome.Positions[row] });

    public void WriteLabels(Cohort cohort) => Write(
        ["sample", "chromosome", "from", "to", "changes"],
        from series in AllSeries(cohort)
        from label in series.Chromosome.Labels()
        select new Cell[] { series.Sample, series.Chromosome.Name, label.From, label.To, label.Changes });

    private static string[] ProbeColumns(Cohort cohort) =>
        cohort.HasBaf ? ["chromosome", "position", "logratio", "baf"] : ["chromosome", "position", "logratio"];

    private static Cell[] ProbeCells(SimulatedChromosome chromosome, int probe)
    {
        Cell[] cells = [chromosome.Name, chromosome.Positions[probe], Rounded(chromosome.LogRatios[probe])];
        return chromosome.Frequencies is { } frequencies ? [.. cells, Rounded(frequencies[probe])] : cells;
    }

    /// <summary>Yields the same array for every row, so each row must be written before the next is asked for.</summary>
    private static IEnumerable<Cell[]> RowsOf(Signal signal)
    {
        IEnumerator<double>[] columns = [.. signal.Table().Select(column => column.Values.GetEnumerator())];
        var cells = new Cell[columns.Length];
        for (int row = 0; row < signal.Rows; row++)
        {
            for (int k = 0; k < columns.Length; k++)
            {
                columns[k].MoveNext();
                cells[k] = Rounded(columns[k].Current);
            }

            yield return cells;
        }
    }

    private static IEnumerable<(string Sample, SimulatedChromosome Chromosome)> AllSeries(Cohort cohort) =>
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
