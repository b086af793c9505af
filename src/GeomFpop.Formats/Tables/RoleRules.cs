using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables.Shapes;

namespace GeomFpop.Formats.Tables;

/// <summary>
/// Finds the chromosome, the position and the end from headers and cells together, by the rules under "Columns" in
/// docs/formats.md. Each method gives -1 if no column has the role.
/// </summary>
/// <param name="head">The table.</param>
/// <param name="isFree">Whether a column has been given no role yet.</param>
/// <param name="byHeadersAlone">See <see cref="ReadOptions.AsVersion1"/>.</param>
internal sealed class RoleRules(TableHead head, Predicate<int> isFree, bool byHeadersAlone)
{
    /// <summary>Numbered chromosomes go no higher in the species that people study.</summary>
    private const int MaxChromosomeNumber = 100;

    /// <summary>How well a column's first cells suit a position, the best first.</summary>
    private enum Fit
    {
        Advances,
        MostlyRepeats,
        Wanders,
    }

    /// <summary>The columns that tell the series apart. Set it before looking for the position.</summary>
    public int[] Groups { get; set; } = [];

    /// <summary>The first free column whose header is one of these keys, which are in order of preference.</summary>
    public int Named(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            if (head.Find(key) is >= 0 and int column && isFree(column))
                return column;
        }

        return -1;
    }

    /// <summary>"sample" may be what an instrument read. Names have no fractions that differ from row to row.</summary>
    public int Sample()
    {
        int column = Named(ColumnNames.Sample);
        return column >= 0 && !byHeadersAlone && IsMeasuredSample(column) ? -1 : column;
    }

    public int Chromosome()
    {
        int named = Named(ColumnNames.Chromosome);
        if (named >= 0 || byHeadersAlone || head.Width < 3)
            return named;
        return First(column => IsSuggestedChromosome(column) || HoldsChromosomeNames(column) || HeadsRisingPositions(column));
    }

    /// <summary>On a genome, a header that names the position is believed whatever the order of the rows.</summary>
    public int PositionOnGenome(TableSurvey survey)
    {
        int column = Named(ColumnNames.Position.AsSpan(..^1));
        if (column < 0 && !byHeadersAlone)
        {
            // Ranks rise too, but places are what .seg and BED need.
            int[] places = [.. All(column => ColumnNames.SuggestsPlace(head.Names[column]) && Rises(column))];
            column = places.OrderBy(CountsRows).FirstOrDefault(-1);
        }

        if (column < 0)
            column = Named("index");
        if (column < 0)
            column = FirstOfTimes(survey);
        if (column < 0 && !byHeadersAlone)
            column = First(column => RisesInWholeSteps(column));
        return column < 0 && !byHeadersAlone ? First(IsUnsortedPlace) : column;
    }

    /// <summary>Without chromosomes, the best fit wins, and then the preferred header.</summary>
    /// <param name="survey">The survey.</param>
    /// <param name="mayTakeValues">Whether a column that would otherwise be segmented may become the position.</param>
    /// <returns>Null if the rest of the table must be surveyed first.</returns>
    public int? Position(TableSurvey survey, bool mayTakeValues)
    {
        List<int> candidates = [];
        foreach (string key in ColumnNames.Position)
        {
            if (Named(key) is >= 0 and int named && (byHeadersAlone || !IsMeasuredIndex(named)))
                candidates.Add(named);
        }

        if (FirstOfTimes(survey) is >= 0 and int times && !candidates.Contains(times))
            candidates.Add(times);
        if (byHeadersAlone)
            return candidates is [int first, ..] ? first : -1;
        if (First(column => !candidates.Contains(column) && IsSuggestedTime(column)) is >= 0 and int suggested
            && (mayTakeValues || candidates.Count > 0))
        {
            candidates.Add(suggested);
        }

        if (candidates.Count == 0)
        {
            int leftmost = First(column => survey.Columns[column].IsNumeric && !head.HoldsRowNames(column));
            return mayTakeValues && leftmost >= 0 && RisesEvenly(leftmost) ? leftmost : -1;
        }

        return candidates.Count == 1 ? candidates[0] : Best(candidates, survey);
    }

    /// <summary>Without chromosomes, a column called "stop" or "end" may be a price or a bus stop.</summary>
    public bool SuitsAsEnd(int column, int position, TableSurvey survey)
    {
        if (byHeadersAlone || head.Keys[position] is "start" or "chromstart" || survey.Columns[column].IsEmpty)
            return true;
        if (survey.Columns[column].IsDated != survey.Columns[position].IsDated)
            return false;
        (double First, double Second)[] rows = [.. head.Cells(column).Numbers.Zip(head.Cells(position).Numbers)];
        return 2 * rows.Count(row => row.First < row.Second) <= rows.Length;
    }

    /// <summary>A column of ends that no header names must lie at or after the position in every row.</summary>
    public int SuggestedEnd(int position) => byHeadersAlone ? -1 : First(column =>
        ColumnNames.SuggestsEnd(head.Names[column]) && head.Cells(column).AreNumbers
        && head.Cells(column).Numbers.Zip(head.Cells(position).Numbers).All(row => !(row.First < row.Second)));

    /// <summary>Whether a column without a role is left out of the values, as another way to say where a row is.</summary>
    public bool IsNoValue(int column, TableSurvey survey, TablePlan plan)
    {
        bool isOnGenome = plan.Chromosome >= 0;
        string key = head.Keys[column];
        if (byHeadersAlone)
            return ColumnNames.IsRole(key);
        if (ColumnNames.Sample.Contains(key))
            return !IsMeasuredSample(column);
        if (ColumnNames.IsRole(key))
            return isOnGenome || (plan.Position < 0 && key != "index") || !IsMeasurement(column, survey, plan);
        string name = head.Names[column];
        bool suggestsRole = ColumnNames.SuggestsTime(name)
            || (isOnGenome && (ColumnNames.SuggestsPlace(name) || ColumnNames.SuggestsEnd(name)));
        return EpochUnit(survey, column) is not null
            || (plan.Position >= 0 && suggestsRole && RisesStrictly(column))
            || (plan.HasDates && CalendarColumns.IsPartOfDate(head, column));
    }

    /// <summary>
    /// Whether a column of numbers identifies or describes its row, as a probe's number or a bin's GC content does. On a genome,
    /// identifiers stand left of the position.
    /// </summary>
    public bool IsAnnotation(int column, TablePlan plan)
    {
        bool isOnGenome = plan.Chromosome >= 0 && plan.Position >= 0;
        if (isOnGenome && ColumnNames.SuggestsAnnotation(head.Names[column]))
            return true;
        bool standsLeft = isOnGenome && column < Math.Min(plan.Chromosome, plan.Position);
        if (ColumnNames.Words(head.Names[column]).Contains("id"))
            return head.Cells(column).AreWhole;
        return (standsLeft || ColumnNames.SuggestsIdentifier(head.Names[column]))
            && head.Cells(column) is { AreWhole: true, Count: >= FirstCells.MinRowsAsEvidence } cells
            && cells.Texts.Distinct().Count() == cells.Count;
    }

    /// <summary>A table's only column holds its values, whatever it is called.</summary>
    public double? EpochUnit(TableSurvey survey, int column) =>
        head.Width > 1 && !byHeadersAlone ? EpochColumns.Unit(head.Keys[column], survey.Columns[column]) : null;

    private IEnumerable<int> All(Predicate<int> suits) =>
        Enumerable.Range(0, head.Width).Where(column => isFree(column) && !head.Hidden.Contains(column) && suits(column));

    private int First(Predicate<int> suits) => All(suits).FirstOrDefault(-1);

    private bool CountsRows(int column) => head.Cells(column).StepsWithin(Groups).TrueForAll(step => step == 1);

    private int FirstOfTimes(TableSurvey survey)
    {
        int dates = First(column => survey.Columns[column].IsDated);
        return dates >= 0 ? dates : First(column => EpochUnit(survey, column) is not null);
    }

    private int? Best(List<int> candidates, TableSurvey survey)
    {
        // An index numbers the rows as they came, so it says nothing against a time that is out of order.
        int[] rivals = [.. candidates.Where((column, i) => i == 0 || head.Keys[column] != "index")];
        int best = rivals.MinBy(column => FitOf(column, survey));
        int rival = rivals.FirstOrDefault(column => column != best && FitOf(column, survey) != Fit.Wanders, -1);
        if (rival < 0 || head.Keys[best] is not ("position" or "pos"))
            return best;

        // Beside a time, "position" may be that of a moving thing. It keeps the role only if it never turns round.
        if (survey.Columns[best].TurnsRound)
            return rival;
        return survey.IsWhole ? best : null;
    }

    private Fit FitOf(int column, TableSurvey survey)
    {
        FirstCells cells = head.Cells(column);
        if (survey.Columns[column].IsDated || EpochUnit(survey, column) is not null)
            return cells.MostlyRepeat && !ColumnNames.IsRole(head.Keys[column]) ? Fit.MostlyRepeats : Fit.Advances;
        if (!cells.AreNumbers || !GoesOneWay(cells.CountSteps(Groups), share: 0.75))
            return Fit.Wanders;
        return cells.MostlyRepeat ? Fit.MostlyRepeats : Fit.Advances;
    }

    /// <summary>Whether a column with a position's header holds what was measured: a place, a duration or a price.</summary>
    private bool IsMeasurement(int column, TableSurvey survey, TablePlan plan) => head.Keys[column] switch
    {
        "position" or "pos" => survey.Columns[column].TurnsRound || head.Cells(column).MostlyRepeat,
        "time" => FitOf(column, survey) == Fit.Wanders && !(plan.HasDates && head.Cells(column).AreWhole),
        "end" or "stop" => plan.HasDates || FitOf(column, survey) == Fit.Wanders,
        "index" => IsMeasuredIndex(column),
        _ => false,
    };

    private bool IsMeasuredSample(int column) => head.FirstRows is [var top, ..] && top[column] == CellContent.Number
        && head.Cells(column) is { AreNumbers: true, AreWhole: false, Count: >= FirstCells.MinRowsAsEvidence } cells
        && 2 * cells.Texts.Distinct().Count() > cells.Count && !RisesEvenly(column);

    private bool IsMeasuredIndex(int column) =>
        head.Keys[column] == "index" && head.Cells(column) is { AreNumbers: true, AreWhole: false } && !RisesEvenly(column);

    /// <summary>"ch" may be a channel, so it needs runs. "chrs" is plain enough for rows in any order.</summary>
    private bool IsSuggestedChromosome(int column)
    {
        string name = head.Names[column];
        if (!ColumnNames.SuggestsChromosome(name) || ColumnNames.SuggestsPlace(name) || ColumnNames.SuggestsEnd(name))
            return false;
        FirstCells cells = head.Cells(column);
        bool mayBeNames = Array.TrueForAll(
            cells.Numbers, number => double.IsNaN(number) || (double.IsInteger(number) && number <= MaxChromosomeNumber));
        bool isPlain = head.Keys[column].StartsWith("chr", StringComparison.Ordinal);
        return mayBeNames && (isPlain || (cells.ComeInRuns && First(other => ColumnNames.SuggestsPlace(head.Names[other])) >= 0));
    }

    private bool HoldsChromosomeNames(int column) =>
        head.FirstRows is [var top, ..] && top[column] == CellContent.Text && Array.TrueForAll(head.Cells(column).Texts, text =>
            text.StartsWith("chr", StringComparison.OrdinalIgnoreCase) && Chromosomes.Rank(text) < long.MaxValue);

    /// <summary>Without a header, names in runs and then rising whole numbers are what samtools depth writes.</summary>
    private bool HeadsRisingPositions(int column)
    {
        if (head.HasNames || column > 0 || !head.Cells(0).ComeInRuns)
            return false;
        bool mayBeNames = head.Cells(0).AreMostly(CellContent.Text) || head.Cells(0).AreWholeWithin(1, MaxChromosomeNumber);

        // PLINK puts a marker's name before its position.
        bool hasMarkers = head.Cells(1).AreMostly(CellContent.Text);
        return mayBeNames && (hasMarkers ? First(other => RisesInWholeSteps(other, [0])) >= 0 : RisesInWholeSteps(1, [0]));
    }

    private bool IsSuggestedTime(int column) =>
        ColumnNames.SuggestsTime(head.Names[column]) && head.Cells(column) is { AreNumbers: true, MostlyRepeat: false } cells
        && cells.Count >= FirstCells.MinRowsAsEvidence && GoesOneWay(cells.CountSteps(Groups), share: 0.9)
        && HasOtherNumbers(column);

    /// <summary>A table may be sorted by something else, as PLINK's results often are by their p-value.</summary>
    private bool IsUnsortedPlace(int column)
    {
        bool isSuggested = ColumnNames.SuggestsPlace(head.Names[column]);
        return (isSuggested || Groups.Contains(column - 1)) && head.Cells(column).AreWholeWithin(0, double.MaxValue)
            && head.Cells(column).Numbers.Max() >= (isSuggested ? 1e4 : 1e6) && HasOtherNumbers(column);
    }

    private bool Rises(int column) =>
        head.Cells(column).AreNumbers && head.Cells(column).CountSteps(Groups) is { Rises: > 0 } steps
        && steps.Rises >= 3 * steps.Falls && HasOtherNumbers(column);

    private bool RisesStrictly(int column, int[]? groups = null) =>
        head.Cells(column).CountSteps(groups ?? Groups) is { Falls: 0, Rises: >= FirstCells.MinRowsAsEvidence - 1 } steps
        && steps.Rises >= 3 * steps.Repeats;

    private bool RisesInWholeSteps(int column, int[]? groups = null) =>
        head.Cells(column).AreWholeWithin(0, double.MaxValue) && RisesStrictly(column, groups) && HasOtherNumbers(column);

    /// <summary>The steps may differ by what rounding the positions does to them.</summary>
    private bool RisesEvenly(int column)
    {
        List<double> steps = head.Cells(column).StepsWithin(Groups);
        return RisesStrictly(column) && steps.Max() <= 1.1 * steps.Min() && HasOtherNumbers(column);
    }

    /// <summary>Whether a value is left if this column takes a role. Columns that an option names as values count.</summary>
    private bool HasOtherNumbers(int column) => Enumerable.Range(0, head.Width)
        .Any(other => other != column && !Groups.Contains(other) && head.Cells(other) is { AreNumbers: true } or { Count: 0 });

    private static bool GoesOneWay(Steps steps, double share) =>
        Math.Max(steps.Rises, steps.Falls) >= share * (steps.Rises + steps.Falls);
}
