using GeomFpop.Study.Experiments;

namespace GeomFpop.Study;

/// <summary>How large the experiments are.</summary>
/// <param name="Name">As <c>--size</c> has it.</param>
/// <param name="DataSets">How many data sets each curve is averaged over.</param>
/// <param name="TimeLimit">The seconds that one timed search may take.</param>
/// <param name="Lengths">The first and the last length of the run time curves, which double from one to the next.</param>
/// <param name="MostCells">Those curves also end where rows times columns would pass this.</param>
/// <param name="AgreementRows">The length at which outputs are compared: for the all/all searches, and for the others.</param>
/// <param name="CountedRows">The length over which candidates are counted.</param>
/// <param name="SegmentRows">The length of the series that are timed against their number of segments.</param>
/// <param name="MostSegments">The greatest such number.</param>
internal sealed record StudySize(
    string Name, int DataSets, double TimeLimit, (int From, int To) Lengths, long MostCells, (int Slow, int Fast) AgreementRows,
    Func<CurveKey, int> CountedRows, int SegmentRows, int MostSegments)
{
    /// <summary>Enough to see that everything works, and too little to conclude anything.</summary>
    public static StudySize Tiny { get; } = new("tiny", 1, 1, (1 << 5, 1 << 8), 1 << 15, (250, 400), _ => 100, 500, 20);

    /// <summary>The all/all searches are cubic where they prune little, so they get shorter series there.</summary>
    public static StudySize Default { get; } = new("default", 2, 0.5, (1 << 8, 1 << 20), 1 << 23, (300, 2500),
        curve => curve.Method == Rivals.AllEmpty ? 1000
            : curve.Columns switch { 2 => 10_000, 3 => 5000, 4 => 2000, 5 => 1000, _ => 500 },
        20_000, 500);

    /// <summary>The paper's. The limit on cells stops only <c>auto</c>, with 100 columns.</summary>
    public static StudySize Full { get; } =
        new("full", 100, 180, (1 << 10, 1 << 23), 1 << 27, (10_000, 10_000), _ => 10_000, 1_000_000, 10_000);

    public static IReadOnlyList<StudySize> All { get; } = [Tiny, Default, Full];

    /// <summary>The series of one trial, in the order in which they are solved.</summary>
    public IEnumerable<(int Rows, int Segments)> Series(CurveKey curve) => curve.Measure switch
    {
        Measure.Output =>
            from rows in new[] { AgreementRows.Slow, AgreementRows.Fast }.Distinct()
            where rows == AgreementRows.Slow || curve.Method is not (Rivals.Rectangles or Rivals.Spheres)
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
}
