using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>What one column holds in a table's first rows.</summary>
internal sealed class FirstCells
{
    /// <summary>Fewer rows than this may look orderly by chance.</summary>
    public const int MinRowsAsEvidence = 8;

    private readonly List<PreviewRow> rows;
    private readonly int column;

    public FirstCells(TableHead head, int column)
    {
        this.column = column;
        rows = head.FirstRows.FindAll(row => row[column] is not (CellContent.Empty or CellContent.Missing));
    }

    /// <summary>The number of cells that are neither empty nor missing. The other members speak only of those.</summary>
    public int Count => rows.Count;

    public string[] Texts => field ??= [.. rows.Select(row => row.Text(column))];

    /// <summary>NaN stands for a cell that is no number. The decimal mark is a point if that reads every number.</summary>
    public double[] Numbers => field ??= ParseAll(DecimalMark.Point) ?? ParseAll(DecimalMark.Comma) ?? Parse(DecimalMark.Point);

    /// <summary>Whether there are cells, and most are numbers.</summary>
    public bool AreNumbers => AreMostly(CellContent.Number);

    public bool AreWhole => AreNumbers && Array.TrueForAll(Numbers, number => double.IsNaN(number) || double.IsInteger(number));

    /// <summary>Whether most cells equal the one before.</summary>
    public bool MostlyRepeat => 2 * Repeats() >= Count;

    /// <summary>Whether most cells equal the one before, and no name comes back after another.</summary>
    public bool ComeInRuns => Count > 0 && MostlyRepeat && Count - Repeats() == Texts.Distinct().Count();

    public bool AreMostly(CellContent content) => 2 * rows.FindAll(row => row[column] == content).Count > Count;

    /// <summary>Whether there are cells, and all are whole numbers in a range.</summary>
    public bool AreWholeWithin(double least, double most) =>
        Count > 0 && Array.TrueForAll(Numbers, number => double.IsInteger(number) && number >= least && number <= most);

    /// <summary>The steps from each number to the next, where the rows have the same text in the grouping columns.</summary>
    public List<double> StepsWithin(int[] groups)
    {
        List<double> steps = [];
        for (int i = 1; i < Count; i++)
        {
            double step = Numbers[i] - Numbers[i - 1];
            if (!double.IsNaN(step) && Array.TrueForAll(groups, group => rows[i].Text(group) == rows[i - 1].Text(group)))
                steps.Add(step);
        }

        return steps;
    }

    public Steps CountSteps(int[] groups)
    {
        List<double> steps = StepsWithin(groups);
        return new(steps.Count(step => step > 0), steps.Count(step => step < 0), steps.Count(step => step == 0));
    }

    private int Repeats() => Enumerable.Range(1, Math.Max(0, Count - 1)).Count(i => Texts[i] == Texts[i - 1]);

    private double[]? ParseAll(DecimalMark mark)
    {
        double[] numbers = Parse(mark);
        for (int i = 0; i < Count; i++)
        {
            if (double.IsNaN(numbers[i]) && rows[i][column] == CellContent.Number)
                return null;
        }

        return numbers;
    }

    private double[] Parse(DecimalMark mark)
    {
        double[] numbers = new double[Count];
        for (int i = 0; i < Count; i++)
            numbers[i] = FormattedNumber.TryParse(rows[i].Cells[column], mark, out double number) ? number : double.NaN;
        return numbers;
    }
}
