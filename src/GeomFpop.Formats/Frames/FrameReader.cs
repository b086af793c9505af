using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;
using GeomFpop.Formats.Tables.Layouts;

namespace GeomFpop.Formats.Frames;

/// <summary>Reads a table in a host's memory as samples, by the rules for a table in a file.</summary>
internal static class FrameReader
{
    /// <summary>What messages call the table, and the name of its sample if it has no column of them.</summary>
    public const string InputName = "data";

    public static ReadContext Context(ReadOptions options, Action<ReadNote>? notes, CancellationToken cancellation) =>
        new(InputSource.FromBytes(InputName, []), options, notes, cancellation) { Container = InputFormat.Frame };

    /// <param name="context">From <see cref="Context"/>.</param>
    /// <param name="columns">At least one, all of the same length.</param>
    /// <param name="unused">Columns that have no role unless an option names them.</param>
    /// <exception cref="InputException">The table as a whole cannot be read.</exception>
    public static IEnumerable<Sample> Read(ReadContext context, FrameColumn[] columns, IEnumerable<int> unused)
    {
        if (columns[0].Cells.IsEmpty)
            throw context.Error("it has no rows.");
        using var rows = new FrameRows(context, columns) { Missing = context.Missing };
        TableHead head = NeedsNoLook(context.Options, columns) ? TableHead.Of(rows.Names, 0) : TableHead.Read(context, rows);
        if (columns.Length > Math.Max(columns[0].Cells.Length, 3) && !context.Options.Separately)
            context.Warn("it has more columns than rows. If each row is a series, transpose it.");
        head.Hidden.UnionWith(unused);
        head.Labels.UnionWith(
            Enumerable.Range(0, columns.Length).Where(k => columns[k].IsLabel || columns[k].Kind == FrameKind.Flag));
        return new TableReader(context, rows, head, FormatLayout.Of(context, head, known: null)).Read();
    }

    /// <summary>The first rows say which column has which role. A plain vector has no choice, and looking takes time.</summary>
    private static bool NeedsNoLook(ReadOptions options, FrameColumn[] columns) =>
        columns is [{ HoldsNumbers: true }] && options.Values is not null;
}
