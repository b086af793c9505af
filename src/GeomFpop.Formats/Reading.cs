using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats;

/// <summary>One input while it is being read: its bytes, the user's options, and where messages about it go.</summary>
internal sealed record Reading(InputSource Source, ReadOptions Options, Action<ReadNote>? Notes, CancellationToken Cancellation)
{
    /// <summary>What places in the input are counted in: "line" or "row".</summary>
    public string Unit { get; init; } = "line";

    /// <summary>The binary format that holds the table, if one does.</summary>
    public InputFormat Container { get; init; } = InputFormat.Table;

    public string Name => Source.Name;

    public void Note(NoteKind kind, string text) => Notes?.Invoke(new(kind, Name, text));

    /// <summary>The one line that says how the input was read.</summary>
    public void NoteRoles(string format, RowShape shape, string? sample, string? chromosome, List<string> unused)
    {
        string weights = shape.WeighsByWidth ? Role("weights", ReadOptions.Width) : Role("weights", shape.Weight);
        Note(NoteKind.Roles, $"{format}{Role("sample", sample)}{Role("chromosome", chromosome)}{Role("position", shape.Position)}"
            + $"{Role("end", shape.End)}{weights}; values: {UserText.List(shape.Values, 6)}"
            + (unused.Count > 0 ? $"; not used: {UserText.List(unused, 6)}" : ""));

        static string Role(string role, string? column) => column is null ? "" : $"; {role}: {UserText.List([column])}";
    }

    /// <summary>Plain text has no other sign of a cut.</summary>
    public void NoteUnterminated() =>
        Note(NoteKind.Note, "the last line has no line end. If a program wrote the file, check that it was not cut off.");

    public InputException Error(string problem, Exception? cause = null) => InputException.In(Name, problem, cause);

    public InputException ErrorAt(long line, string problem) => new($"{UserText.Printable(Name)}, {Unit} {line}: {problem}");

    /// <summary>A whole message about one cell.</summary>
    public string AboutCell(long line, string column, string problem) =>
        $"{CellOrigins.Place(Name, Unit, line, column)}: {problem}";
}
