namespace GeomFpop.Formats.Tables;

/// <summary>Settles a table's decimal mark and the order in its dates. What the cells leave open is never guessed.</summary>
internal static class Spellings
{
    /// <summary>False if the rest of the table must be seen first.</summary>
    /// <exception cref="InputException">The whole table leaves it open.</exception>
    public static bool Settle(
        Reading reading, TableHead head, TableSurvey survey, TablePlan plan, InputFormat format, Delimiter? delimiter)
    {
        plan.Decimal = reading.Options.Decimal ?? MarkShown(survey, plan)
            ?? (format == InputFormat.Table ? null : MarkOfBases(survey, plan));
        string? doubt = DoubtOfMark(reading, head, survey, plan, delimiter) ?? SettleOrder(reading, head, survey, plan);
        return survey.IsWhole
            ? doubt is null ? true : throw new InputException(doubt)
            : doubt is null && (plan.Decimal is not null || delimiter != Delimiter.Semicolon);
    }

    private static DecimalMark? MarkShown(TableSurvey survey, TablePlan plan)
    {
        long points = 0, commas = 0;
        foreach (int column in plan.Stored)
            (points, commas) = (points + survey.Columns[column].Points, commas + survey.Columns[column].Commas);
        return commas > points ? DecimalMark.Comma : points > 0 ? DecimalMark.Point : null;
    }

    /// <summary>Positions on a genome are whole, so a mark in one separates thousands.</summary>
    private static DecimalMark? MarkOfBases(TableSurvey survey, TablePlan plan) =>
        plan.Position < 0 ? null
        : survey.Columns[plan.Position].DoubtfulComma is not null ? DecimalMark.Point
        : survey.Columns[plan.Position].DoubtfulPoint is not null ? DecimalMark.Comma
        : null;

    private static string? DoubtOfMark(Reading reading, TableHead head, TableSurvey survey, TablePlan plan, Delimiter? delimiter)
    {
        foreach (int column in plan.Decimal is null ? plan.Stored : [])
        {
            // Semicolons come from the countries where 1.234 is over a thousand.
            ColumnSurvey cells = survey.Columns[column];
            if ((cells.DoubtfulComma ?? (delimiter == Delimiter.Semicolon ? cells.DoubtfulPoint : null)) is { } example)
            {
                return reading.AboutCell(
                    example.Line, head.Names[column], $"{UserText.Quote(example.Text)} is ambiguous: its mark may "
                    + "be a decimal one or a thousands separator, and no other cell shows which. "
                    + "Give --decimal point or --decimal comma.");
            }
        }

        return null;
    }

    private static string? SettleOrder(Reading reading, TableHead head, TableSurvey survey, TablePlan plan)
    {
        plan.DateOrder = reading.Options.DateOrder;
        if (!plan.Dated || plan.DateOrder is not null)
            return null;
        int[] doubtful = Array.FindAll([plan.Position, plan.End], at => at >= 0 && survey.Columns[at].DoubtfulDate is not null);
        if (doubtful.Length == 0)
            return null;
        Example example = survey.Columns[doubtful[0]].DoubtfulDate!;
        DateOrder[] orders = Enum.GetValues<DateOrder>();
        long[] fits = Array.ConvertAll(orders, order => doubtful.Sum(at => survey.Columns[at].Orders[(int)order]));
        DateOrder[] best = Array.FindAll(orders, order => fits[(int)order] == fits.Max());
        plan.DateOrder = best[0];
        return best.Length == 1 ? null : reading.AboutCell(example.Line, head.Names[doubtful[0]],
            $"the date {UserText.Quote(example.Text)} is ambiguous, and no other date shows the order of day and month. Give "
            + string.Join(" or ", best.Select(order => $"--date-order {order.ToString().ToLowerInvariant()}")) + ".");
    }
}
