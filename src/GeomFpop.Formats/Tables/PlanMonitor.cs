using System.Runtime.CompilerServices;

namespace GeomFpop.Formats.Tables;

/// <summary>Notices when the cells of a table cast doubt on a plan that was made from its first rows.</summary>
internal sealed class PlanMonitor
{
    /// <summary>For each column, how far numbers led the other cells in the survey, or how far the others led.</summary>
    private readonly long[] margins;

    /// <summary>For each column, whether it is one of <see cref="TablePlan.AssumedValues"/> and has had no number yet.</summary>
    private readonly bool[] awaitsNumber;
    private bool contradicted;

    public PlanMonitor(TablePlan plan, TableSurvey survey)
    {
        margins = new long[survey.Columns.Length];
        for (int column = 0; column < margins.Length; column++)
        {
            ColumnSurvey cells = survey.Columns[column];
            margins[column] = Math.Abs(cells.Texts + cells.Dates - cells.Numbers);
        }

        awaitsNumber = new bool[margins.Length];
        foreach (int column in plan.AssumedValues)
            awaitsNumber[column] = true;
        WatchedColumns = survey.IsWhole ? [] : plan.NonNumeric;
    }

    /// <summary>The columns that were left out for the text in their first rows, and may yet be mostly numbers.</summary>
    public List<int> WatchedColumns { get; }

    /// <summary>Whether a survey of the whole table might give another plan.</summary>
    public bool InDoubt => contradicted || Array.IndexOf(awaitsNumber, true) >= 0;

    public bool AwaitsNumber(int column) => awaitsNumber[column];

    /// <summary>Records a number in a stored column.</summary>
    public void SawNumber(int column) => awaitsNumber[column] = false;

    /// <summary>Records a cell of one of the <see cref="WatchedColumns"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SawWatchedCell(int column, ReadOnlySpan<byte> cell)
    {
        if (!CellContents.IsNumber(cell))
            return;
        margins[column]--;
        if (margins[column] <= 0)
            contradicted = true;
    }

    /// <summary>Records a cell that could not be read. If it is a number or a date, the plan has the wrong notation.</summary>
    public void SawBadCell(int column, ReadOnlySpan<byte> cell)
    {
        margins[column]--;
        contradicted = InDoubt || margins[column] < 0 || CellContents.Of(cell).IsData();
    }
}
