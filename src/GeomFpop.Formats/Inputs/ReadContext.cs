using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Inputs;

/// <summary>One input while it is being read: its bytes, the user's options, and where messages about it go.</summary>
internal sealed record ReadContext(
    InputSource Source, ReadOptions Options, Action<ReadNote>? Notes, CancellationToken Cancellation)
{
    private const int MaxColumnsShown = 6;

    /// <summary>The input's outer format, or <see cref="InputFormat.Table"/> if it is delimited text or wig.</summary>
    public InputFormat Container { get; init; } = InputFormat.Table;

    /// <summary>How many threads may work on a long input. It changes nothing that is read.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>What messages call a line of the input.</summary>
    public string LineWord => Container is InputFormat.Table or InputFormat.Json ? "line" : "row";

    /// <summary>What <c>--missing</c> lists.</summary>
    public MissingOption Missing { get; } = new(Options.Missing);

    public string Name => Source.Name;

    /// <summary>Names a line for a message, as "line 7" or "row 7".</summary>
    public string Place(long line) => $"{LineWord} {line}";

    /// <summary>Reports something harmless that was done.</summary>
    public void Note(string text) => Report(NoteKind.Note, text);

    /// <summary>Reports something that was left out, or that may not be what the user meant.</summary>
    public void Warn(string text) => Report(NoteKind.Warning, text);

    /// <summary>Reports the one line that says how the input was read.</summary>
    public void NoteRoles(string format, RowShape shape, string? sample, string? chromosome, List<string> unused)
    {
        string text = format
            + Role("sample", sample)
            + Role("chromosome", chromosome)
            + Role("position", shape.Position)
            + Role("end", shape.End)
            + Role("weights", shape.WeighsByWidth ? ReadOptions.Width : shape.Weight)
            + Role("trials", shape.Trials)
            + (shape.Covariates.Length > 0 ? $"; covariates: {UserText.List(shape.Covariates, MaxColumnsShown)}" : "")
            + $"; values: {UserText.List(shape.Values, MaxColumnsShown)}";
        if (unused.Count > 0)
            text += $"; not used: {UserText.List(unused, MaxColumnsShown)}";
        Report(NoteKind.Roles, text);

        static string Role(string role, string? column) => column is null ? "" : $"; {role}: {UserText.Shorten(column)}";
    }

    /// <summary>A missing line end is the only sign that plain text was cut off.</summary>
    public void NoteMissingLineEnd() =>
        Note("the last line has no line end. If a program wrote the file, check that it was not cut off.");

    /// <summary>An error about the whole input.</summary>
    public InputException Error(string problem, Exception? cause = null) => InputException.In(Name, problem, cause);

    public InputException ErrorAt(long line, string problem) => new($"{UserText.Printable(Name)}, {Place(line)}: {problem}");

    /// <summary>A whole message about one cell.</summary>
    public string CellMessage(long line, string column, string problem) =>
        $"{CellOrigins.Place(Name, LineWord, line, column)}: {problem}";

    private void Report(NoteKind kind, string text) => Notes?.Invoke(new(kind, Name, text));
}
