namespace GeomFpop.Formats.Tables;

/// <summary>Rows of one kind that were left out.</summary>
internal sealed class Omission
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    public void Add(long line) => FirstLine = Count++ == 0 ? line : FirstLine;
}
