using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>
/// A table's rows, one at a time, as UTF-8 cells: the lines of a text, a sheet, or the records of a typed file.
/// </summary>
internal abstract class TableRows : IDisposable
{
    /// <summary>Where the current row starts, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public abstract int Count { get; }

    /// <summary>The columns' names, where the format keeps them apart from the rows.</summary>
    public virtual string[]? Names => null;

    /// <summary>The delimited text whose current line has this row's cells, in the same places; or null.</summary>
    public virtual TextRows? Text => null;

    /// <summary>The words that count as missing while the table is looked over.</summary>
    public MissingOption Missing { get; set; } = MissingOption.None;

    /// <summary>Whether the row starts with <c>#</c>, and is not a spreadsheet's <c>#N/A</c> or <c>#DIV/0!</c>.</summary>
    public virtual bool IsComment => Count > 0 && StartsComment(this[0]);

    public virtual bool IsBlank => Width == 0;

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Width
    {
        get
        {
            int count = Count;
            while (count > 0 && this[count - 1].IsEmpty)
                count--;
            return count;
        }
    }

    /// <summary>A trimmed cell. It stays valid until another is asked for.</summary>
    public abstract ReadOnlySpan<byte> this[int cell] { get; }

    /// <summary>A trimmed cell, which is empty for column -1 and for a column past the end of the row.</summary>
    public ReadOnlySpan<byte> CellOrEmpty(int column) => column >= 0 && column < Count ? this[column] : default;

    /// <summary>Moves to the next row. Returns false at the end.</summary>
    public abstract bool Next();

    /// <summary>Goes back to just after a line. Line 0 stands for the start.</summary>
    public abstract void Rewind(long line);

    /// <summary>Gives a finite number that the format stores as a number, so that no notation applies to it.</summary>
    public virtual bool TryNumber(int cell, out double number)
    {
        number = 0;
        return false;
    }

    /// <summary>Decodes a name that will be shown to the user.</summary>
    public virtual string Decode(ReadOnlySpan<byte> name) => TextEncodings.Decode(name);

    public abstract void Dispose();

    public static bool StartsComment(ReadOnlySpan<byte> text) => text is [(byte)'#', ..] && !IsErrorValue(text[1..]);

    /// <summary>Moves on to a line, or to the end if there are fewer.</summary>
    protected void SkipTo(long line)
    {
        while (Line < line)
        {
            if (!Next())
                return;
        }
    }

    /// <summary>Whether the text after a <c>#</c> starts with a spreadsheet's error, such as N/A, REF! or NAME?.</summary>
    private static bool IsErrorValue(ReadOnlySpan<byte> text)
    {
        int length = 0;
        while (length < text.Length && text[length] > ' ' && !",;|\""u8.Contains(text[length]))
            length++;
        ReadOnlySpan<byte> word = text[..length];
        bool notAvailable = word.SequenceEqual("NA"u8) || (length == 3 && (word.StartsWith("N/"u8) || word.StartsWith("n/"u8)));
        bool otherError = length is >= 4 and <= 6 && char.IsAsciiLetterUpper((char)word[0]) && (char)word[^1] is '!' or '?';
        return notAvailable || otherError;
    }
}
