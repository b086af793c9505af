using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Output.Writers;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats;

/// <summary>Says how inputs are read: in a report for a person, or in a table with a row for every series.</summary>
/// <param name="output">Where the report or the table goes.</param>
/// <param name="format"><see cref="OutputFormat.Table"/> for the report, or else the table's format.</param>
/// <param name="writeMessage">Takes errors, and the notes that a table has no room for.</param>
internal sealed class Inspection(Stream output, OutputFormat format, Action<string> writeMessage) : IDisposable
{
    private const int MaxSeriesInReport = 30;

    private static readonly string[] Columns =
        ["sample", "chromosome", "rows", "columns", "missing", "first", "last", "min", "max"];

    /// <summary>This is null when a report is written.</summary>
    private readonly TableWriter? table = format == OutputFormat.Table
        ? null
        : TableWriter.Create(output, format, ["input", .. Columns]);
    private bool wroteReport;

    /// <summary>The number of series that were read.</summary>
    public long Series { get; private set; }

    /// <summary>The number of inputs and series that could not be read.</summary>
    public long Failures { get; private set; }

    public void Write(IReadOnlyList<InputSource> inputs, ReadOptions options, CancellationToken cancellation)
    {
        var names = new SampleNames([.. inputs.Select(input => input.Name)]);
        int reports = options.Join ? 1 : inputs.Count;
        for (int i = 0; i < reports; i++)
        {
            var found = new Findings(options.Join ? $"{inputs.Count} inputs, joined" : inputs[i].Name);
            try
            {
                IEnumerable<Sample> samples = options.Join
                    ? SampleReader.Join(inputs, options, found.Notes.Add, cancellation)
                    : SampleReader.Read(inputs[i], options, found.Notes.Add, cancellation);
                foreach (Sample sample in samples)
                    AddSample(found, names.Of(i, sample.Name), sample);
                if (table is null)
                    WriteReport(found, options.Join);
                else
                    found.Notes.ForEach(note => writeMessage(Describe(note, nameInput: true)));
            }
            catch (InputException error)
            {
                Fail(error.Message);
            }
        }

        table?.Complete();
    }

    public void Dispose() => table?.Dispose();

    private static string Describe(ReadNote note, bool nameInput)
    {
        string label = note.Kind switch
        {
            NoteKind.Roles => "read as",
            NoteKind.Note => "note",
            _ => "warning",
        };
        return nameInput ? $"{label}: {UserText.Printable(note.Input)}: {note.Text}" : $"{label}: {note.Text}";
    }

    private static string Counted(long count, string one, string many) => $"{count:N0} {(count == 1 ? one : many)}";

    private static (long Missing, double Min, double Max) Summarise(Memory<double>[] columns)
    {
        long missing = 0;
        double min = double.NaN;
        double max = double.NaN;
        foreach (Memory<double> column in columns)
        {
            foreach (double value in column.Span)
            {
                missing += double.IsNaN(value) ? 1 : 0;
                min = double.MinNumber(min, value);
                max = double.MaxNumber(max, value);
            }
        }

        return (missing, min, max);
    }

    private void Fail(string message)
    {
        Failures++;
        writeMessage($"error: {message}");
    }

    private void AddSample(Findings found, string name, Sample sample)
    {
        found.Samples++;
        foreach (SeriesFailure failure in sample.Failures)
            Fail(failure.Message);
        foreach (SampleSeries series in sample.Series)
        {
            (long missing, double min, double max) = Summarise(series.Values);
            missing += Summarise([.. series.Covariates, series.Trials ?? []]).Missing;
            (double first, double last) = series.Extent(0, series.Length);
            Cell[] row =
            [
                name, series.Chromosome, series.Length, series.Values.Length, missing,
                Cell.Position(first, series.Coordinates), Cell.Position(last, series.Coordinates), min, max,
            ];
            table?.Write([found.Input, .. row]);
            if (found.FirstSeries.Count < MaxSeriesInReport)
                found.FirstSeries.Add(row);
            found.Series++;
            found.Rows += series.Length;
            found.Missing += missing;
            Series++;
        }
    }

    private void WriteReport(Findings found, bool joined)
    {
        using StreamWriter text = TableWriter.OpenText(output);
        if (wroteReport)
            text.WriteLine();
        wroteReport = true;
        text.WriteLine(UserText.Printable(found.Input));
        foreach (ReadNote note in found.Notes.OrderBy(note => note.Kind))
            text.WriteLine($"  {Describe(note, nameInput: joined)}");
        text.WriteLine($"  {Counted(found.Samples, "sample", "samples")}, {Counted(found.Series, "series", "series")}, "
            + $"{Counted(found.Rows, "row", "rows")}, {Counted(found.Missing, "missing cell", "missing cells")}");
        if (found.Series == 0)
            return;

        text.WriteLine();
        using var aligned = new AlignedTableWriter(text, Columns);
        found.FirstSeries.ForEach(row => aligned.Write(row));
        aligned.Complete();
        if (found.Series > MaxSeriesInReport)
            text.WriteLine($"... and {found.Series - MaxSeriesInReport:N0} more. --format tsv lists them all.");
    }

    /// <summary>What has been found in one input, or in all the inputs of a join.</summary>
    private sealed record Findings(string Input)
    {
        public List<ReadNote> Notes { get; } = [];

        /// <summary>The rows that the report shows.</summary>
        public List<Cell[]> FirstSeries { get; } = [];

        public long Samples { get; set; }

        public long Series { get; set; }

        public long Rows { get; set; }

        public long Missing { get; set; }
    }
}
