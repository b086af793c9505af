using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables.Layouts;

namespace GeomFpop.Formats.Tables;

/// <summary>Gives columns their roles: by the options, then the format, and last by the <see cref="RoleRules"/>.</summary>
internal sealed class TablePlanner
{
    private readonly ReadContext context;
    private readonly TableHead head;
    private readonly FormatLayout layout;
    private readonly RoleRules rules;

    /// <summary>For each column, whether an option or one of the roles below has it.</summary>
    private readonly bool[] claimed;

    /// <summary>The columns that may be values, in the order in which samples will have them.</summary>
    private readonly List<ValueCandidate> candidates;

    // These are the roles that can be given before the table is surveyed. Each is -1 if no column has it.
    private readonly int sample;
    private readonly int chromosome;
    private readonly int weight;
    private readonly int trials;
    private readonly int[] covariates;

    // These two are null if they are still to be found.
    private readonly int? position;
    private readonly int? end;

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
        int? givenTrials = ClaimRole("--trials", options.Trials);
        covariates = options.Covariates is null ? [] : ClaimCovariates(options.Covariates);
        candidates = options.Values is null ? DefaultCandidates() : ClaimValues(options.Values);

        rules = new(head, column => !claimed[column], options.AsVersion1);
        sample = Take(givenSample ?? Unclaimed(layout.Sample) ?? rules.Sample());
        chromosome = Take(givenChromosome ?? Unclaimed(layout.Chromosome) ?? rules.Chromosome());
        weight = Take(givenWeight ?? Unclaimed(layout.Weight) ?? -1);
        trials = Take(givenTrials ?? Unclaimed(layout.Trials) ?? -1);
        position = givenPosition ?? Unclaimed(layout.Position);
        end = givenEnd;
        rules.Groups = Array.FindAll([sample, chromosome], column => column >= 0);
    }

    /// <summary>The column that is the sample by its header alone, and so may turn out to count the rows; or -1.</summary>
    public int GuessedSample => context.Options.Sample is null && layout.Sample < 0 ? sample : -1;

    /// <summary>Makes a plan, or returns null if the rest of the table must be surveyed first.</summary>
    /// <exception cref="InputException">The table has no values, or lacks the columns that an option needs.</exception>
    public TablePlan? Plan(TableSurvey survey)
    {
        ColumnSurvey[] columns = survey.Columns;
        if (FindPosition(survey) is not int chosenPosition)
            return null;
        bool hasPosition = chosenPosition >= 0;
        int chosenEnd = hasPosition ? end ?? FindEnd(chosenPosition, survey) : -1;
        double? epochUnit = hasPosition ? rules.EpochUnit(survey, chosenPosition) : null;
        var plan = new TablePlan
        {
            Sample = survey.SampleIsCounter ? -1 : sample,
            Chromosome = chromosome,
            Position = chosenPosition,
            TimeOfDay = hasPosition && chosenEnd < 0 ? FindTimeOfDay(columns, chosenPosition) : -1,
            End = chosenEnd,
            Weight = weight,
            Trials = trials,
            Covariates = covariates,
            HasDates = hasPosition && columns[chosenPosition].IsDated,
            EpochUnit = epochUnit,
            WritesEpochAsDates = epochUnit is not null && position is null && !ColumnNames.IsRole(head.Keys[chosenPosition]),
        };
        foreach (ValueCandidate candidate in candidates)
            AddIfValue(plan, survey, candidate);
        if (plan.Values.Count > 1 && layout.Values is null && context.Options is { Values: null, AsVersion1: false })
            LeaveOutAnnotations(plan);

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

    /// <summary>A format's column for a role, or -1 if an option has claimed it. It is null if the format has none.</summary>
    private int? Unclaimed(int column)
    {
        if (column < 0)
            return null;
        return claimed[column] ? -1 : column;
    }

    private int Take(int column)
    {
        if (column >= 0)
            claimed[column] = true;
        return column;
    }

    /// <summary>Returns null if the rest of the table must be surveyed first.</summary>
    private int? FindPosition(TableSurvey survey)
    {
        // A sample column that differs in every row parts no series.
        if (survey.SampleIsCounter)
            rules.Groups = chromosome < 0 ? [] : [chromosome];
        if (position is not null)
            return position;
        return chromosome >= 0 ? rules.PositionOnGenome(survey) : rules.Position(survey, context.Options.Values is null);
    }

    /// <summary>A column of ends belongs to the column of starts, so it is not used if another column is the position.</summary>
    private int FindEnd(int chosenPosition, TableSurvey survey)
    {
        int start = layout.Position >= 0 ? layout.Position : head.Find("start", "chromstart");
        if (start >= 0 && start != chosenPosition)
            return -1;
        int column = Unclaimed(layout.End) ?? rules.Named(ColumnNames.End);
        if (column >= 0 && chromosome < 0 && !rules.SuitsAsEnd(column, chosenPosition, survey))
            return -1;
        bool startWasSuggested = chromosome >= 0 && position is null && !ColumnNames.IsRole(head.Keys[chosenPosition]);
        return column < 0 && startWasSuggested ? rules.SuggestedEnd(chosenPosition) : column;
    }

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
            || column == (end ?? plan.End) || column == weight || column == trials || covariates.Contains(column);
        if (hasRole || (!candidate.IsRequired && IsRuledOut(column, plan, survey)))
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

    /// <summary>If they are all that the table has, they are what the user means to segment.</summary>
    private void LeaveOutAnnotations(TablePlan plan)
    {
        HashSet<int> annotations = [.. plan.Values.Where(column => rules.IsAnnotation(column, plan))];
        if (annotations.Count == plan.Values.Count)
            return;
        plan.Values.RemoveAll(annotations.Contains);
        plan.Annotations.AddRange(annotations);
    }

    private bool IsRuledOut(int column, TablePlan plan, TableSurvey survey) =>
        head.HoldsRowNames(column) || head.Hidden.Contains(column) || head.Labels.Contains(column)
        || rules.IsNoValue(column, survey, plan);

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
