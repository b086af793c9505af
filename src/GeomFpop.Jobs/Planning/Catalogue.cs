using System.Text.Json.Serialization;
using GeomFpop.Formats;
using GeomFpop.Jobs.Leasing;

namespace GeomFpop.Jobs.Planning;

/// <summary>What reading a source found, without the values: enough to plan any analysis of it.</summary>
/// <param name="Packs">Its samples, in runs that are loaded together.</param>
/// <param name="Remarks">The reader's notes and failures, in order.</param>
internal sealed record Catalogue(IReadOnlyList<PackShape> Packs, IReadOnlyList<Remark> Remarks)
{
    [JsonIgnore]
    public Tally Tally => Tally.Of(0, [.. Remarks.Where(remark => remark.Kind is null).Select(remark => remark.Text)]);
}

/// <summary>Whole samples that follow one another, since noise is pooled over a sample.</summary>
/// <param name="Columns">The most that any of them has.</param>
/// <param name="Rows">The length of each of their series.</param>
/// <param name="IsStored">False for the only pack of a small source, which is as soon parsed again as fetched.</param>
internal sealed record PackShape(int Columns, int[] Rows, bool IsStored)
{
    [JsonIgnore]
    public long TotalRows => Rows.Sum(rows => (long)rows);

    /// <summary>The rows of some series, once for each of some settings.</summary>
    public long Points(int from, int to, int settings) => Rows[from..to].Sum(rows => (long)rows) * settings;
}

/// <summary>A note or, with no kind, a failure, which comes before the source's series number <paramref name="At"/>.</summary>
internal sealed record Remark(int At, string Text, NoteKind? Kind = null, string? Input = null);
