namespace GeomFpop.Formats.Tables;

/// <summary>
/// Gives columns their roles: by the options, then the format, then the headers, and last by what the cells hold.
/// </summary>
internal sealed class TablePlanner
{
    private readonly Reading reading;
    private readonly TableHead head;
    private readonly Dialect dialect;
    private readonly OrderedDictionary<int, bool>? listed;
    private readonly bool[] named;
    private readonly int sample, chromosome, position, end, weight;

    public TablePlanner(Reading reading, TableHead head, Dialect dialect)
    {
        (this.reading, this.head, this.dialect) = (reading, head, dialect);
        ReadOptions options = reading.Options;
        named = new bool[head.Width];
        int? toldSample = Told("--sample", options.Sample), toldChromosome = Told("--chromosome", options.Chromosome);
        int? toldPosition = Told("--position", options.Position), toldEnd = Told("--end", options.End);
        int? toldWeight = options.Weights == ReadOptions.Width ? -1 : Told("--weights", options.Weights);
        if (options.Values is { } values)
        {
            listed = ColumnNames.ResolveValues(
                reading, head, dialect.Format.IsSnpArray() ? ArraySignals.Expand(head, values) : values);
            foreach ((int column, bool byName) in listed)
            {
                if (byName)
                    Claim("--values", column);
            }
        }

        sample = toldSample ?? Found(dialect.Sample, ColumnNames.Sample);
        chromosome = toldChromosome ?? Found(dialect.Chromosome, ColumnNames.Chromosome);
        position = toldPosition ?? Found(dialect.Position, ColumnNames.Position);
        weight = toldWeight ?? Found(dialect.Weight, []);

        // An end belongs to the start, and says nothing of a position in another column.
        int start = dialect.Position >= 0 ? dialect.Position : head.Find("start", "chromstart");
        end = toldEnd ?? (start < 0 || start == position ? Found(dialect.End, ColumnNames.End) : -1);
    }

    /// <summary>A column that is the sample by its header alone, and so may turn out to count the rows; or -1.</summary>
    public int DoubtfulSample => reading.Options.Sample is null && dialect.Sample < 0 ? sample : -1;

    /// <summary>Null if the rest of the table must be seen first.</summary>
    /// <exception cref="InputException">The table has no values, or is ambiguous.</exception>
    public TablePlan? Plan(TableSurvey survey)
    {
        ColumnSurvey[] columns = survey.Columns;
        int at = position >= 0 || reading.Options.Position is not null ? position : FirstDates(columns);
        var plan = new TablePlan
        {
            Sample = survey.SampleCounts ? -1 : sample,
            Chromosome = chromosome,
            Position = at,
            Clock = at >= 0 && end < 0 ? ClockOf(columns, at) : -1,
            End = at < 0 ? -1 : end,
            Weight = weight,
            Dated = at >= 0 && columns[at].IsDated,
        };
        if (listed is not null)
        {
            foreach ((int column, bool byName) in listed)
                Consider(plan, survey, column, byName);
        }
        else
        {
            for (int i = 0; i < (dialect.Values?.Length ?? head.Width); i++)
                Consider(plan, survey, dialect.Values?[i] ?? i, dialect.Values is not null);
        }

        if (plan.Values.Count == 0)
            return survey.IsWhole ? throw NoValues(plan, survey) : null;
        if (reading.Options.Weights == ReadOptions.Width && plan.End < 0)
        {
            throw reading.Error(
                "--weights width needs a start and an end for each row. Name their columns with --position and --end.");
        }

        return plan;
    }

    private void Consider(TablePlan plan, TableSurvey survey, int column, bool certain)
    {
        bool taken = column == sample || column == chromosome || column == plan.Position || column == plan.Clock
            || column == end || column == weight;
        if (taken || (!certain && IsNeverValue(column)))
            return;
        ColumnSurvey cells = survey.Columns[column];
        bool trusted = !certain && cells.IsEmpty && !survey.IsWhole;
        (certain || trusted || cells.IsNumeric ? plan.Values : plan.Passed).Add(column);
        if (trusted)
            plan.Unproven.Add(column);
    }

    private bool IsNeverValue(int column) =>
        ColumnNames.IsRole(head.Keys[column]) || ColumnNames.IsIndex(head.Names[column])
        || (column == 0 && head.HasNames && head.Width > 1 && head.Keys[0].Length == 0);

    private int FirstDates(ColumnSurvey[] columns)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            if (columns[column].IsDated && !named[column] && column != sample && column != chromosome && column != end)
                return column;
        }

        return -1;
    }

    /// <summary>
    /// Loggers write the date in one column and the time in the next. Sorting by the date alone would be wrong.
    /// </summary>
    private int ClockOf(ColumnSurvey[] columns, int dates)
    {
        int clock = head.Find("time") is >= 0 and int found ? found : dates + 1;
        return columns[dates] is { IsDated: true, HasTimes: false, Clocks: 0 } && clock < head.Width && !named[clock]
            && columns[clock].IsDated && columns[clock].Clocks == columns[clock].Dates ? clock : -1;
    }

    private int? Told(string option, string? typed) =>
        typed is null ? null : typed == ReadOptions.None ? -1 : Claim(option, ColumnNames.Resolve(reading, head, option, typed));

    private int Claim(string option, int column)
    {
        if (named[column])
        {
            throw reading.Error(
                $"{option} names {UserText.Quote(head.Names[column])}, as another option does. A column has one role.");
        }

        named[column] = true;
        return column;
    }

    private int Found(int byFormat, string[] keys)
    {
        if (byFormat >= 0)
            return named[byFormat] ? -1 : byFormat;
        foreach (string key in keys)
        {
            if (head.Find(key) is >= 0 and int column && !named[column])
                return column;
        }

        return -1;
    }

    private InputException NoValues(TablePlan plan, TableSurvey survey)
    {
        int text = plan.Passed.FindLastIndex(column => survey.Columns[column].FirstText is not null);
        if (text >= 0 && survey.Columns[plan.Passed[text]].FirstText is { } example)
        {
            return new(reading.AboutCell(
                example.Line, head.Names[plan.Passed[text]], $"{UserText.Quote(example.Text)} is not a number, "
                + "and no column of values was found. Correct the cells, or check --delimiter, --skip and --values."));
        }

        return reading.Error($"no column of values was found among: {UserText.List(head.Names)}. "
            + (plan.Passed.Count > 0
                ? "Those without a role are empty."
                : "Each has another role. Name the values with --values."));
    }
}
