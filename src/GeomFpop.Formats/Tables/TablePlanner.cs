using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Tables;

/// <summary>
/// Gives columns their roles: by the options, then the format, then the headers, and last by what the cells hold.
/// </summary>
internal sealed class TablePlanner
{
    private readonly ReadContext context;
    private readonly TableHead head;
    private readonly FormatLayout layout;

    /// <summary>For each column, whether an option names it.</summary>
    private readonly bool[] claimed;

    /// <summary>The columns that may be values, in the order in which samples will have them.</summary>
    private readonly List<ValueCandidate> candidates;

    // These are the roles that can be given before any cell is seen. Each is -1 if no column has it.
    private readonly int sample;
    private readonly int chromosome;
    private readonly int position;
    private readonly int end;
    private readonly int weight;
    private readonly int trials;
    private readonly int[] covariates;

    public TablePlanner(ReadContext context, TableHead head, FormatLayout layout)
    {
        this.context = context;
        this.head = head;
        this.layout = layout;
        claimed = new bool[head.Width];

        // All the options claim their columns first, so that a header cannot take a column that an option names.
        ReadOptions options = context.Options;
        int? givenSample = ClaimRole("--sample", options.Sample);
        int? givenChromosome = ClaimRole("--chromosome", options.Chromosome);
        int? givenPosition = ClaimRole("--position", options.Position);
        int? givenEnd = ClaimRole("--end", options.End);
        int? givenWeight = options.Weights == ReadOptions.Width ? -1 : ClaimRole("--weights", options.Weights);
        trials = ClaimRole("--trials", options.Trials) ?? -1;
        covariates = options.Covariates is null ? [] : ClaimCovariates(options.Covariates);
        candidates = options.Values is null ? DefaultCandidates() : ClaimValues(options.Values);

        sample = givenSample ?? FindRole(layout.Sample, ColumnNames.Sample);
        chromosome = givenChromosome ?? FindRole(layout.Chromosome, ColumnNames.Chromosome);
        position = givenPosition ?? FindRole(layout.Position, ColumnNames.Position);
        weight = givenWeight ?? FindRole(layout.Weight, []);

        // A column of ends belongs to the column of starts, so it is not used if another column is the position.
        int start = layout.Position >= 0 ? layout.Position : head.Find("start", "chromstart");
        bool endFitsPosition = start < 0 || start == position;
        end = givenEnd ?? (endFitsPosition ? FindRole(layout.End, ColumnNames.End) : -1);
    }

    /// <summary>The column that is the sample by its header alone, and so may turn out to count the rows; or -1.</summary>
    public int GuessedSample => context.Options.Sample is null && layout.Sample < 0 ? sample : -1;

    /// <summary>Makes a plan, or returns null if the rest of the table must be surveyed first.</summary>
    /// <exception cref="InputException">The table has no values, or lacks the columns that an option needs.</exception>
    public TablePlan? Plan(TableSurvey survey)
    {
        ColumnSurvey[] columns = survey.Columns;
        bool seeksPosition = position < 0 && context.Options.Position is null;
        int dates = seeksPosition ? FindFree(column => columns[column].IsDated) : -1;
        int epoch = seeksPosition && dates < 0 ? FindFree(column => EpochUnit(columns, column) is not null) : -1;
        int chosenPosition = Math.Max(position, Math.Max(dates, epoch));
        bool hasPosition = chosenPosition >= 0;
        var plan = new TablePlan
        {
            Sample = survey.SampleIsCounter ? -1 : sample,
            Chromosome = chromosome,
            Position = chosenPosition,
            TimeOfDay = hasPosition && end < 0 ? FindTimeOfDay(columns, chosenPosition) : -1,
            End = hasPosition ? end : -1,
            Weight = weight,
            Trials = trials,
            Covariates = covariates,
            HasDates = hasPosition && columns[chosenPosition].IsDated,
            EpochUnit = hasPosition ? EpochUnit(columns, chosenPosition) : null,
            WritesEpochAsDates = epoch >= 0,
        };
        foreach (ValueCandidate candidate in candidates)
            AddIfValue(plan, survey, candidate);

        if (plan.Values.Count == 0)
            return survey.IsWhole ? throw NoValues(plan, survey) : null;
        if (context.Options.Weights == ReadOptions.Width && plan.End < 0)
        {
            throw context.Error(
                "--weights width needs a start and an end for each row. Name their columns with --position and --end.");
        }

        return plan;
    }

    /// <summary>The column that an option names. It is -1 for "none", and null if the option is not given.</summary>
    private int? ClaimRole(string option, string? typed)
    {
        if (typed is null)
            return null;
        if (typed == ReadOptions.None)
            return -1;
        int column = ColumnOptions.Resolve(context, head, option, typed);
        Claim(option, column);
        return column;
    }

    /// <summary>Every column that a glob matches is taken, since a covariate that was left out would change the model.</summary>
    private int[] ClaimCovariates(string typed)
    {
        int[] columns = [.. ColumnOptions.ResolveList(context, head, "--covariates", typed).Select(listed => listed.Column)];
        foreach (int column in columns)
            Claim("--covariates", column);
        return columns;
    }

    private List<ValueCandidate> ClaimValues(string typed)
    {
        string list = layout.Format.IsSnpArray() ? SnpArrayColumns.ExpandValues(head, typed) : typed;
        List<ValueCandidate> listed = ColumnOptions.ResolveList(context, head, "--values", list);
        foreach (ValueCandidate candidate in listed)
        {
            if (candidate.IsRequired)
                Claim("--values", candidate.Column);
        }

        return listed;
    }

    private void Claim(string option, int column)
    {
        if (claimed[column])
        {
            throw context.Error(
                $"{option} names {UserText.Quote(head.Names[column])}, as another option does. A column has one role.");
        }

        claimed[column] = true;
    }

    private List<ValueCandidate> DefaultCandidates()
    {
        List<ValueCandidate> all = [];
        if (layout.Values is null)
        {
            for (int column = 0; column < head.Width; column++)
                all.Add(new(column, IsRequired: false));
        }
        else
        {
            foreach (int column in layout.Values)
                all.Add(new(column, IsRequired: true));
        }

        return all;
    }

    /// <summary>The column that the format or else a header gives a role, unless an option has claimed it; or -1.</summary>
    private int FindRole(int columnInFormat, string[] keys)
    {
        if (columnInFormat >= 0)
            return claimed[columnInFormat] ? -1 : columnInFormat;
        foreach (string key in keys)
        {
            int column = head.Find(key);
            if (column >= 0 && !claimed[column])
                return column;
        }

        return -1;
    }

    /// <summary>The first column that has no role and passes a test, or -1.</summary>
    private int FindFree(Predicate<int> suits)
    {
        for (int column = 0; column < head.Width; column++)
        {
            if (suits(column) && !claimed[column] && column != sample && column != chromosome && column != end)
                return column;
        }

        return -1;
    }

    /// <summary>A table's only column holds its values, whatever it is called.</summary>
    private double? EpochUnit(ColumnSurvey[] columns, int column) =>
        head.Width > 1 ? EpochColumns.Unit(head.Keys[column], columns[column]) : null;

    /// <summary>Loggers write the date in one column and the time in another, and both are needed to sort the rows.</summary>
    private int FindTimeOfDay(ColumnSurvey[] columns, int dates)
    {
        int times = head.Find("time");
        if (times < 0)
            times = dates + 1;
        bool found = columns[dates].HoldsOnlyDays && times < head.Width && !claimed[times] && columns[times].HoldsOnlyTimes;
        return found ? times : -1;
    }

    private void AddIfValue(TablePlan plan, TableSurvey survey, ValueCandidate candidate)
    {
        int column = candidate.Column;
        bool hasRole = column == sample || column == chromosome || column == plan.Position || column == plan.TimeOfDay
            || column == end || column == weight || column == trials || covariates.Contains(column);
        bool isRuledOut = HeaderRulesOutValues(column) || EpochUnit(survey.Columns, column) is not null;
        if (hasRole || (isRuledOut && !candidate.IsRequired))
            return;

        ColumnSurvey cells = survey.Columns[column];
        if (candidate.IsRequired || cells.IsNumeric)
        {
            plan.Values.Add(column);
        }
        else if (cells.IsEmpty && !survey.IsWhole)
        {
            plan.Values.Add(column);
            plan.AssumedValues.Add(column);
        }
        else
        {
            plan.NonNumeric.Add(column);
        }
    }

    private bool HeaderRulesOutValues(int column)
    {
        bool holdsRowNames = column == 0 && head.HasNames && head.Width > 1 && head.Keys[0].Length == 0;
        return holdsRowNames || ColumnNames.IsRole(head.Keys[column]) || ColumnNames.IsIndex(head.Names[column]);
    }

    private InputException NoValues(TablePlan plan, TableSurvey survey)
    {
        foreach (int column in Enumerable.Reverse(plan.NonNumeric))
        {
            if (survey.Columns[column].FirstText is { } example)
            {
                return new(context.CellMessage(example.Line, head.Names[column],
                    $"{UserText.Quote(example.Text)} is not a number, and no column of values was found. "
                    + "Correct the cells, or check --delimiter, --skip and --values."));
            }
        }

        string reason = plan.NonNumeric.Count > 0
            ? "Those without a role are empty."
            : "Each has another role. Name the values with --values.";
        return context.Error($"no column of values was found among: {UserText.List(head.Names)}. {reason}");
    }
}

/// <summary>A column that may hold values.</summary>
/// <param name="Column">Its index.</param>
/// <param name="IsRequired">Whether the user or the format named it, so that it is a value whatever its cells hold.</param>
internal sealed record ValueCandidate(int Column, bool IsRequired);
