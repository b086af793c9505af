namespace GeomFpop.Formats.Tables;

/// <summary>Counts the rows that were left out for one reason.</summary>
internal sealed class OmittedRows
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    public void Add(long line)
    {
        if (Count == 0)
            FirstLine = line;
        Count++;
    }
}
