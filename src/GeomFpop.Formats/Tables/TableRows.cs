using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>A table's rows, one at a time, as UTF-8 cells: the lines of a text, a sheet, or a Parquet file.</summary>
internal abstract class TableRows : IDisposable
{
    /// <summary>Where the current row starts, from 1.</summary>
    public long Line { get; protected set; }

    public abstract int Count { get; }

    /// <summary>The columns' names, where the format keeps them apart from the rows.</summary>
    public virtual string[]? Names => null;

    /// <summary>Whether the row starts with <c>#</c>, and is not a spreadsheet's <c>#N/A</c> or <c>#DIV/0!</c>.</summary>
    public virtual bool IsComment => Count > 0 && StartsComment(this[0]);

    public virtual bool IsBlank => Filled == 0;

    /// <summary>The number of cells up to the last one that holds something.</summary>
    public int Filled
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

    public abstract bool Next();

    /// <summary>Goes back to just after a line; to the start, for line 0.</summary>
    public abstract void Rewind(long line);

    /// <summary>Gives a finite number that is stored as one, so that its spelling plays no part.</summary>
    public virtual bool TryNumber(int cell, out double number)
    {
        number = 0;
        return false;
    }

    public virtual string Decode(ReadOnlySpan<byte> name) => TextEncodings.Decode(name);

    public abstract void Dispose();

    public static bool StartsComment(ReadOnlySpan<byte> text) => text is [(byte)'#', ..] && !IsErrorValue(text[1..]);

    private static bool IsErrorValue(ReadOnlySpan<byte> text)
    {
        int end = 0;
        while (end < text.Length && text[end] is > (byte)' ' and not ((byte)',' or (byte)';' or (byte)'|' or (byte)'"'))
            end++;
        text = text[..end];
        return text is [(byte)'N' or (byte)'n', (byte)'/', _] or [(byte)'N', (byte)'A']
            || (text is [>= (byte)'A' and <= (byte)'Z', _, _, .., (byte)'!' or (byte)'?'] && text.Length <= 6);
    }
}
