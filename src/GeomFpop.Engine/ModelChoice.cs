using GeomFpop.Engine.Detection;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Seasons;

namespace GeomFpop.Engine;

/// <summary>The problem that suits a series. Give its <see cref="Series"/> and <see cref="Options"/> to the segmenter.</summary>
public sealed class ModelChoice
{
    /// <summary>The chosen numbers have this many digits, so that typing them again gives the same result.</summary>
    private const int TypedDigits = 6;

    internal ModelChoice(Series series, ChosenColumn[] columns, Distance? period, bool clipsSpikes)
    {
        Series = series;
        Period = period;
        ClipsSpikes = clipsSpikes;
        Options = OptionsOf(columns);
        Description = Describe(columns);
    }

    /// <summary>The series without its season, and with its spikes clipped.</summary>
    public Series Series { get; }

    /// <summary>The models, their scales, the minimum length and the penalty.</summary>
    public SegmenterOptions Options { get; }

    /// <summary>The choice in words, such as "levels, after removing a season of 24 rows".</summary>
    public string Description { get; }

    internal Distance? Period { get; }

    internal bool ClipsSpikes { get; }

    /// <summary>Looks at a series, and chooses among levels, lines, changing spread and counts for each column.</summary>
    /// <exception cref="SeriesException">A value or a weight is not allowed.</exception>
    public static ModelChoice For(Series series, CancellationToken token = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        return new ModelChooser().Choose(series, token);
    }

    /// <summary>A column with a sigma has its factor in that. The others share the largest of theirs, in the penalty.</summary>
    private static SegmenterOptions OptionsOf(ChosenColumn[] columns)
    {
        double shared = columns.Where(column => !HasSigma(column)).Select(column => column.Factor).DefaultIfEmpty(1).Max();
        int parameters = columns.Sum(column => column.Model.ParameterCount);
        return new SegmenterOptions
        {
            Models = Array.ConvertAll(columns, column => column.Model.Kind),
            Sigma = Array.ConvertAll(
                columns, column => HasSigma(column) ? Typed(column.Sd * Math.Sqrt(column.Factor / shared)) : 1),
            SigmaFloor = Array.ConvertAll(columns, column => HasFloor(column) ? Typed(column.SigmaFloor) : 1),
            MinLength = columns.Max(column => column.MinLength),
            Penalty = Typed(shared * Candidate.Bic(columns.Max(column => column.Rows), columns.Length, parameters)),
        };

        static bool HasSigma(ChosenColumn column) => column.Model.ScaleOption == ScaleOption.Sigma;

        static bool HasFloor(ChosenColumn column) => column.Model.ScaleOption == ScaleOption.SigmaFloor;

        static double Typed(double number) => Digits.Round(Math.Clamp(number, 1e-100, 1e100), TypedDigits);
    }

    private string Describe(ChosenColumn[] columns)
    {
        string models = string.Join(" and ", columns.Select(column => column.Name).Distinct());
        string noise = columns.Any(column => column.Wanders) ? ", keeping only large changes since the series wanders"
            : columns.Any(column => column.IsCorrelated) ? " in correlated noise"
            : "";
        List<string> steps = [];
        if (Period is { } period)
            steps.Add($"removing a season of {period.InWords()}");
        if (ClipsSpikes)
            steps.Add("clipping spikes");
        return models + noise + (steps.Count > 0 ? $", after {string.Join(" and ", steps)}" : "");
    }
}
