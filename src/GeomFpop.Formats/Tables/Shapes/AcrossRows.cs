using GeomFpop.Formats.Binary;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>
/// A table whose series run across, given as a row for each cell: its sample, its position if any, and its value.
/// </summary>
internal sealed class AcrossRows : TableRows
{
    private readonly ReadContext context;
    private readonly TableRows inner;
    private readonly TableHead head;
    private readonly AcrossColumns across;
    private readonly FooterLines footer;
    private readonly CellText text = new();
    private string sample = "";
    private int valuesInRow;
    private int value;

    /// <summary>The caller still owns the inner rows.</summary>
    public AcrossRows(ReadContext context, TableRows inner, TableHead head, AcrossColumns across, FooterLines footer)
    {
        this.context = context;
        this.inner = inner;
        this.head = head;
        this.across = across;
        this.footer = footer;
        Missing = inner.Missing;
        Names = across.Positions is null ? ["sample", "value"] : ["sample", "position", "value"];
        Rewind(0);
    }

    /// <summary>The options for reading these rows. Those that named the inner table's columns have been used up.</summary>
    public ReadOptions Options => context.Options with
    {
        Sample = "sample",
        Position = across.Positions is null ? ReadOptions.None : "position",
        Values = "value",
        Separately = false,
        Transpose = false,
    };

    public override string[] Names { get; }

    public override int Count => Names.Length;

    public override bool IsComment => false;

    public override bool IsBlank => false;

    /// <summary>Without a header, the values start after the labels, and each row may have its own length.</summary>
    private int FirstValueColumn => across.Labels.Length == 0 ? 0 : across.Labels.Max() + 1;

    private int ValueColumn => across.Values.Length == 0 ? FirstValueColumn + value : across.Values[value];

    public override ReadOnlySpan<byte> this[int cell]
    {
        get
        {
            if (cell == Count - 1)
                return inner.CellOrEmpty(ValueColumn);
            if (cell == 0)
                return text.Of(sample);
            return text.Of(across.Year < 0 ? across.Positions![value] : $"{across.Positions![value]} {Label(across.Year)}");
        }
    }

    public override bool TryNumber(int cell, out double number)
    {
        number = double.NaN;
        return cell == Count - 1 && ValueColumn < inner.Count && inner.TryNumber(ValueColumn, out number);
    }

    public override bool Next()
    {
        value++;
        while (value >= valuesInRow)
        {
            if (!inner.Next())
                return false;
            if (inner.IsBlank || inner.IsComment)
                continue;
            if (footer.StartsAt(inner, firstCellIsName: true))
                return false;
            StartRow();
        }

        return true;
    }

    /// <summary>It can only go back to the start, which is all that a table with <see cref="Names"/> is asked for.</summary>
    public override void Rewind(long line)
    {
        inner.Rewind(head.LinesAbove);
        valuesInRow = 0;
    }

    public override void Dispose()
    {
    }

    private void StartRow()
    {
        Line = inner.Line;
        bool isWrongWidth = across.Values.Length > 0 && (inner.Count <= across.Values[^1] || inner.Width > head.Width);
        if (inner.Text is not null && isWrongWidth)
        {
            throw context.ErrorAt(Line, $"the row has {inner.Count} cells where the table has {head.Width}. "
                + "Write NA for a missing value, and put quotes around cells that hold the delimiter.");
        }

        value = 0;
        valuesInRow = across.Values.Length == 0 ? inner.Width - FirstValueColumn : across.Values.Length;
        sample = string.Join(':', across.Labels.Select(Label).Where(label => label.Length > 0));
        if (sample.Length > 0)
            return;
        bool isOneSeries = across.Year >= 0 || head.FirstRows.Count == 1;
        sample = isOneSeries ? SampleNames.OfFile(context.Name) : SampleNames.OfTrack(context.Name, context.Place(Line));
    }

    private string Label(int column) => inner.Decode(inner.CellOrEmpty(column));
}
