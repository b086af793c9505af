using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats;

/// <summary>Says how inputs are read: a report for a person, or a table with a row for every series.</summary>
/// <param name="output">Where the report goes.</param>
/// <param name="format"><see cref="OutputFormat.Table"/> for the report.</param>
/// <param name="complain">Takes errors, and the notes that a table has no room for.</param>
internal sealed class Inspection(Stream output, OutputFormat format, Action<string> complain) : IDisposable
{
    /// <summary>The report shows no more of an input's series.</summary>
    private const int MostShown = 30;

    private static readonly string[] Columns =
        ["sample", "chromosome", "rows", "columns", "missing", "first", "last", "min", "max"];

    private readonly TableWriter? table = format == OutputFormat.Table
        ? null
        : TableWriter.Create(output, format, ["input", .. Columns]);
    private bool started;

    public long Series { get; private set; }

    /// <summary>Inputs and series that cannot be read.</summary>
    public long Failures { get; private set; }

    public void Write(IReadOnlyList<InputSource> inputs, ReadOptions options, CancellationToken cancellation)
    {
        var names = new SampleNames([.. inputs.Select(input => input.Name)]);
        for (int i = 0; i < (options.Join ? 1 : inputs.Count); i++)
        {
            var found = new Findings(options.Join ? $"{inputs.Count} inputs, joined" : inputs[i].Name);
            try
            {
                IEnumerable<Sample> samples = options.Join
                    ? [SampleReader.Join(inputs, options, found.Notes.Add, cancellation)]
                    : SampleReader.Read(inputs[i], options, found.Notes.Add, cancellation);
                foreach (Sample sample in samples)
                    Add(found, names.Of(i, sample.Name), sample);
                if (table is null)
                    Report(found, options.Join);
                else
                    found.Notes.ForEach(note => complain($"{Label(note)}: {UserText.Printable(note.Input)}: {note.Text}"));
            }
            catch (InputException error)
            {
                Fail(error.Message);
            }
        }

        table?.Complete();
    }

    public void Dispose() => table?.Dispose();

    private static string Label(ReadNote note) => note.Kind switch
    {
        NoteKind.Roles => "read as",
        NoteKind.Note => "note",
        _ => "warning",
    };

    private static string Counted(long count, string one, string many) => $"{count:N0} {(count == 1 ? one : many)}";

    private void Fail(string message)
    {
        Failures++;
        complain($"error: {message}");
    }

    private void Add(Findings found, string name, Sample sample)
    {
        found.Samples++;
        foreach (SeriesFailure failure in sample.Failures)
            Fail(failure.Message);
        foreach (SampleSeries series in sample.Series)
        {
            (long missing, double least, double most) = (0, double.NaN, double.NaN);
            foreach (double[] column in series.Values)
            {
                foreach (double value in column)
                {
                    (missing, least, most) =
                        (missing + (double.IsNaN(value) ? 1 : 0), double.MinNumber(least, value), double.MaxNumber(most, value));
                }
            }

            (double first, double last) = series.Extent(0, series.Length);
            Cell[] row =
            [
                name, series.Chromosome, series.Length, series.Values.Length, missing,
                Cell.Position(first, series.Coordinates), Cell.Position(last, series.Coordinates), least, most,
            ];
            table?.Write([found.Input, .. row]);
            if (found.Shown.Count < MostShown)
                found.Shown.Add(row);
            (found.Series, found.Rows, found.Missing) = (found.Series + 1, found.Rows + series.Length, found.Missing + missing);
            Series++;
        }
    }

    private void Report(Findings found, bool joined)
    {
        using StreamWriter text = TableWriter.OpenText(output);
        text.WriteLine((started ? "\n" : "") + UserText.Printable(found.Input));
        started = true;
        foreach (ReadNote note in found.Notes.OrderBy(note => note.Kind))
            text.WriteLine($"  {Label(note)}: {(joined ? UserText.Printable(note.Input) + ": " : "")}{note.Text}");
        text.WriteLine($"  {Counted(found.Samples, "sample", "samples")}, {Counted(found.Series, "series", "series")}, "
            + $"{Counted(found.Rows, "row", "rows")}, {Counted(found.Missing, "missing cell", "missing cells")}");
        if (found.Series == 0)
            return;
        text.WriteLine();
        using var shown = new AlignedTableWriter(text, Columns);
        found.Shown.ForEach(row => shown.Write(row));
        shown.Complete();
        if (found.Series > MostShown)
            text.WriteLine($"... and {found.Series - MostShown:N0} more. --format tsv lists them all.");
    }

    private sealed record Findings(string Input)
    {
        public List<ReadNote> Notes { get; } = [];

        public List<Cell[]> Shown { get; } = [];

        public long Samples { get; set; }

        public long Series { get; set; }

        public long Rows { get; set; }

        public long Missing { get; set; }
    }
}
