using GeomFpop.Study.Experiments;

namespace GeomFpop.Study;

/// <summary>How large the experiments are.</summary>
/// <param name="Name">Its name in <c>--size</c>.</param>
/// <param name="DataSets">How many data sets each curve is averaged over.</param>
/// <param name="TimeLimit">The seconds that one timed search may take.</param>
/// <param name="Lengths">The first and the last length of the run time curves, which double from one to the next.</param>
/// <param name="MostCells">Those curves also end where rows times columns would pass this.</param>
/// <param name="AgreementRows">The length at which outputs are compared: for the all/all searches, and for the others.</param>
/// <param name="CountedRows">The length over which candidates are counted.</param>
/// <param name="SegmentRows">The length of the series that are timed against their number of segments.</param>
/// <param name="MostSegments">The most segments that such a series has.</param>
internal sealed record StudySize(
    string Name, int DataSets, double TimeLimit, (int From, int To) Lengths, long MostCells, (int Slow, int Fast) AgreementRows,
    Func<CurveKey, int> CountedRows, int SegmentRows, int MostSegments)
{
    /// <summary>This size shows that everything works, but is too small to support a conclusion.</summary>
    public static StudySize Tiny { get; } = new(
        "tiny", DataSets: 1, TimeLimit: 1, Lengths: (1 << 5, 1 << 8), MostCells: 1 << 15, AgreementRows: (250, 400),
        CountedRows: _ => 100, SegmentRows: 500, MostSegments: 20);

    public static StudySize Default { get; } = new(
        "default", DataSets: 2, TimeLimit: 0.5, Lengths: (1 << 8, 1 << 20), MostCells: 1 << 23, AgreementRows: (300, 2500),
        CountedRows: DefaultCountedRows, SegmentRows: 20_000, MostSegments: 500);

    /// <summary>This is the paper's size. Its limit on cells stops only <c>auto</c>, with 100 columns.</summary>
    /// <remarks>The paper gives its time limit as both three and five minutes, and this takes three.</remarks>
    public static StudySize Full { get; } = new(
        "full", DataSets: 100, TimeLimit: 180, Lengths: (1 << 10, 1 << 23), MostCells: 1 << 27, AgreementRows: (10_000, 10_000),
        CountedRows: _ => 10_000, SegmentRows: 1_000_000, MostSegments: 10_000);

    public static IReadOnlyList<StudySize> All { get; } = [Tiny, Default, Full];

    /// <summary>The series of one trial, in the order in which they are solved.</summary>
    public IEnumerable<(int Rows, int Segments)> Series(CurveKey curve) => curve.Measure switch
    {
        Measure.Output =>
            from rows in new[] { AgreementRows.Slow, AgreementRows.Fast }.Distinct()
            where rows == AgreementRows.Slow || !Rivals.ComparesAllPairs(curve.Method)
            from segments in (int[])[1, 5, 10, 50, 100]
            select (rows, segments),
        Measure.Candidates => [(CountedRows(curve), 1)],
        Measure.TimeByLength =>
            from power in Enumerable.Range(0, int.Log2(Lengths.To / Lengths.From) + 1)
            let rows = Lengths.From << power
            where (long)rows * curve.Columns <= MostCells
            select (rows, 1),
        _ =>
            from decade in (int[])[1, 10, 100, 1000, 10_000]
            from step in (int[])[1, 2, 5]
            where decade * step <= MostSegments
            select (SegmentRows, decade * step),
    };

    /// <summary>The all/all searches are cubic where they prune little, so they get shorter series there.</summary>
    private static int DefaultCountedRows(CurveKey curve) => curve switch
    {
        { Method: Rivals.AllEmpty } => 1000,
        { Columns: 2 } => 10_000,
        { Columns: 3 } => 5000,
        { Columns: 4 } => 2000,
        { Columns: 5 } => 1000,
        _ => 500,
    };
}
