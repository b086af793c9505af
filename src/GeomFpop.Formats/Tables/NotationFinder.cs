using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Tables;

/// <summary>Finds a table's decimal mark and the order in its dates. What the cells leave open is never guessed.</summary>
internal sealed class NotationFinder(ReadContext context, TableHead head, TableSurvey survey, Delimiter? delimiter)
{
    /// <summary>Semicolons come from the countries where 1.234 is over a thousand, so there a point is ambiguous too.</summary>
    private bool PointMayGroupDigits => delimiter == Delimiter.Semicolon;

    /// <summary>Sets a plan's decimal mark and date order. Returns false if the rest of the table must be seen first.</summary>
    /// <exception cref="InputException">The whole table leaves one of them open.</exception>
    public bool TrySet(TablePlan plan, InputFormat format)
    {
        if (context.Options is { Decimal: null, AsVersion1: false } && DescribePossiblePairs(plan) is { } pairs)
            return Undecided(pairs);
        plan.Decimal = context.Options.Decimal ?? MarkOfMostCells(plan);
        if (plan.Decimal is null && format != InputFormat.Table && plan.Position >= 0)
            plan.Decimal = MarkFromGenomePositions(survey.Columns[plan.Position]);
        if (plan.Decimal is null && DescribeAmbiguousNumber(plan) is { } ambiguousNumber)
            return Undecided(ambiguousNumber);

        plan.DateOrder = context.Options.DateOrder;
        if (plan.HasDates && plan.DateOrder is null && !TrySetDateOrder(plan))
            return false;

        // The parser would read a later 1.234 as a fraction without any doubt, so the survey must look for one.
        return survey.IsWhole || plan.Decimal is not null || !PointMayGroupDigits;
    }

    /// <summary>Positions on a genome are whole, so a mark in one separates thousands, and the other mark is decimal.</summary>
    private static DecimalMark? MarkFromGenomePositions(ColumnSurvey positions)
    {
        if (positions.AmbiguousComma is not null)
            return DecimalMark.Point;
        return positions.AmbiguousPoint is not null ? DecimalMark.Comma : null;
    }

    /// <summary>An ambiguity is an error only when no more rows could settle it.</summary>
    private bool Undecided(string message) => survey.IsWhole ? throw new InputException(message) : false;

    private DecimalMark? MarkOfMostCells(TablePlan plan)
    {
        long points = 0;
        long commas = 0;
        foreach (int column in plan.StoredColumns())
        {
            points += survey.Columns[column].DecimalPoints;
            commas += survey.Columns[column].DecimalCommas;
        }

        if (commas > points)
            return DecimalMark.Comma;
        return points > 0 ? DecimalMark.Point : null;
    }

    /// <summary>
    /// Finds a column whose cells may all be pairs of counts. It must be on a genome or be long, and no other cell may show
    /// that the decimal mark is a comma.
    /// </summary>
    private string? DescribePossiblePairs(TablePlan plan)
    {
        const int MinPairsOffGenome = 100;
        const int MinDistinctCounts = 5;
        ColumnSurvey[] columns = survey.Columns;
        if (delimiter is null or Delimiter.Semicolon || !plan.Values.Exists(column => columns[column].LongPair is not null))
            return null;
        if (plan.StoredColumns().Exists(column => columns[column].DecimalCommas > 0 && !AreAllPairs(column)))
            return null;
        foreach (int column in plan.Values)
        {
            if (!AreAllPairs(column) || columns[column].LongPair is not { } example)
                continue;
            bool hasEnough = plan.Chromosome >= 0 || !survey.IsWhole || columns[column].Numbers >= MinPairsOffGenome;
            if (hasEnough && head.Cells(column).Texts.DistinctBy(text => text.Split(',')[0]).Count() >= MinDistinctCounts)
            {
                return context.CellMessage(example.Line, head.Names[column],
                    $"{UserText.Quote(example.Text)} is ambiguous: it may be two counts or one number, and no other cell shows "
                    + "which. Give --decimal point for two counts, or --decimal comma.");
            }
        }

        return null;

        bool AreAllPairs(int column) => columns[column].CountPairs == columns[column].Numbers;
    }

    private string? DescribeAmbiguousNumber(TablePlan plan)
    {
        foreach (int column in plan.StoredColumns())
        {
            ColumnSurvey cells = survey.Columns[column];
            CellExample? example = cells.AmbiguousComma ?? (PointMayGroupDigits ? cells.AmbiguousPoint : null);
            if (example is not null)
            {
                return context.CellMessage(example.Line, head.Names[column],
                    $"{UserText.Quote(example.Text)} is ambiguous: its mark may be a decimal one or a thousands separator, "
                    + "and no other cell shows which. Give --decimal point or --decimal comma.");
            }
        }

        return null;
    }

    /// <summary>Chooses the order in which the most dates can be read.</summary>
    private bool TrySetDateOrder(TablePlan plan)
    {
        int[] columns =
            Array.FindAll([plan.Position, plan.End], column => column >= 0 && survey.Columns[column].AmbiguousDate is not null);
        if (columns.Length == 0)
            return true;
        DateOrder[] orders = Enum.GetValues<DateOrder>();
        long mostReadable = orders.Max(Readable);
        DateOrder[] best = Array.FindAll(orders, order => Readable(order) == mostReadable);
        plan.DateOrder = best[0];
        if (best.Length == 1)
            return true;

        CellExample example = survey.Columns[columns[0]].AmbiguousDate!;
        string choices = string.Join(" or ", best.Select(order => $"--date-order {order.ToString().ToLowerInvariant()}"));
        return Undecided(context.CellMessage(example.Line, head.Names[columns[0]],
            $"the date {UserText.Quote(example.Text)} is ambiguous, and no other date shows the order of day and month. "
            + $"Give {choices}."));

        long Readable(DateOrder order) => columns.Sum(column => survey.Columns[column].DatesReadableAs(order));
    }
}
