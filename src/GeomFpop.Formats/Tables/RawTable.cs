namespace GeomFpop.Formats;

/// <summary>
/// Reads a small table of any kind as text, such as a file of labels. Encodings and delimiters are found as for data.
/// </summary>
internal static class RawTable
{
    /// <summary>The header, then each row that is neither blank nor a comment.</summary>
    /// <exception cref="InputException">While enumerating: the input cannot be read.</exception>
    public static IEnumerable<(long Line, string[] Cells)> Read(InputSource input)
    {
        var reading = new Reading(input, new() { Header = true }, Notes: null, CancellationToken.None);
        using var opened = PeekedStream.Open(input);
        using TableRows rows = SampleReader.Rows(reading, opened);
        TableHead head = TableHead.Of(reading, rows);
        yield return (head.Above, head.Names);
        for (rows.Rewind(head.Above); rows.Next();)
        {
            if (!rows.IsBlank && !rows.IsComment)
                yield return (rows.Line, [.. Enumerable.Range(0, rows.Count).Select(cell => rows.Decode(rows[cell]))]);
        }
    }
}
