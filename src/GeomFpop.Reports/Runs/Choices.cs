using GeomFpop.Engine;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Reports.Runs;

/// <summary>One place on the slider or, for a range, a stretch of it.</summary>
/// <param name="Label">As the user typed it.</param>
/// <param name="Unit">The penalty's unit, which is empty for a plain number; null for a number of changes.</param>
/// <param name="From">The multiple of the unit, or the number of changes.</param>
/// <param name="To">The same, but for a range.</param>
internal sealed record Stop(string Label, string? Unit, double From, double To);

/// <summary>One segmentation of a series, with the multiples of its stop's unit between which it holds.</summary>
internal sealed record Fit(int Stop, int Method, double From, double To, SeriesResult Result);

/// <summary>A setting to look at: a stop and, within a range, a multiple of its unit.</summary>
internal sealed record Choice(int Stop, double At);

/// <summary>An analysis' settings as a reader chooses among them: by penalty and by method.</summary>
internal sealed class Choices
{
    private readonly IReadOnlyList<Setting> settings;
    private readonly OrderedDictionary<string, Stop> stops = [];
    private readonly List<string> methods;

    public Choices(Analysis analysis)
    {
        settings = analysis.Settings;
        methods = [.. settings.Select(setting => setting.Method.ToString()).Distinct()];
        foreach (Setting setting in settings)
        {
            Stop stop = setting.Target switch
            {
                OnePenalty(var one) => new(setting.Label, UnitOf(one), one.Multiple, one.Multiple),
                PenaltyRange(var from, var to) => new(setting.Label, UnitOf(from), from.Multiple, to.Multiple),
                var other => new(setting.Label, null, ((FixedChanges)other).Count, ((FixedChanges)other).Count),
            };
            stops[stop.Label] = setting.ContinuesRange ? stops[stop.Label] with { To = stop.To } : stop;
        }

        Stop middle = Stops[(Stops.Count - 1) / 2];
        Featured = new Choice((Stops.Count - 1) / 2,
            middle.To > middle.From ? Significant(Math.Sqrt(middle.From) * Math.Sqrt(middle.To), middle) : middle.From);
    }

    public IReadOnlyList<Stop> Stops => stops.Values;

    public IReadOnlyList<string> Methods => methods;

    /// <summary>Whether there is more than one penalty, or number of changes.</summary>
    public bool HasSlider => Stops.Count > 1 || Stops[0].To > Stops[0].From;

    /// <summary>What the list, the cohort's pictures and a figure show, and where the slider starts.</summary>
    public Choice Featured { get; set; }

    /// <summary>As <c>--penalty</c> takes it; null where the number of changes was given.</summary>
    public string? FeaturedPenalty =>
        Stops[Featured.Stop].Unit is { } unit ? Penalty.Parse($"{Featured.At}{unit}").ToString() : null;

    /// <summary>For instance "penalty 2.5bic", or "3 changes a series".</summary>
    public string FeaturedText =>
        FeaturedPenalty is { } penalty ? $"penalty {penalty}" : $"{Words.Count((long)Featured.At, "change")} a series";

    public static string UnitOf(Penalty penalty) => new Penalty(2, penalty.Unit).ToString()[1..];

    public static string AxisLabel(string? unit) =>
        unit is null ? "Changes in each series" : unit == "" ? "Penalty" : $"Penalty (× {unit})";

    /// <summary>The fit that holds at a choice, by the first method that has one.</summary>
    public static Fit? At(IEnumerable<Fit> fits, Choice choice) =>
        fits.FirstOrDefault(fit => fit.Stop == choice.Stop && choice.At <= fit.To);

    public Fit FeaturedOf(IReadOnlyList<Fit> fits) => At(fits, Featured) ?? fits[0];

    /// <summary>All of a series' segmentations. Those of one range come by rising penalty, and tile it.</summary>
    public List<Fit> FitsOf(IReadOnlyList<Outcome> outcomes)
    {
        List<Fit> fits = [];
        double unit = 1;
        List<SeriesResult> results = SweepResults.Combine(settings, outcomes);
        foreach ((int i, SeriesResult result) in results.Index())
        {
            (int index, int method) = (stops.IndexOf(result.Setting!), methods.IndexOf(result.Method));
            Stop stop = Stops[index];
            bool continues = i > 0 && IsSameRange(results[i - 1], result);
            unit = continues ? unit : (result.PenaltyFrom ?? 1) / stop.From;
            double to = i + 1 < results.Count && IsSameRange(result, results[i + 1]) ? result.PenaltyTo!.Value / unit : stop.To;
            fits.Add(new Fit(index, method, continues ? fits[^1].To : stop.From, to, result));
        }

        return fits;

        static bool IsSameRange(SeriesResult a, SeriesResult b) =>
            a.Setting == b.Setting && a.Method == b.Method && a.PenaltyFrom < b.PenaltyFrom;
    }

    private static double Significant(double multiple, Stop range) =>
        Math.Clamp(Sweep.Rounded(new Penalty(multiple), digits: 3).Multiple, range.From, range.To);
}
