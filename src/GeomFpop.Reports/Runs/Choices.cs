using System.Diagnostics;
using GeomFpop.Engine;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Reports.Runs;

/// <summary>Arranges an analysis' settings as the report offers them: a slider of penalties, and a list of methods.</summary>
internal sealed class Choices
{
    private readonly IReadOnlyList<Setting> settings;
    private readonly OrderedDictionary<string, SliderStop> stops = [];
    private readonly List<string> methods;

    public Choices(Analysis analysis)
    {
        settings = analysis.Settings;
        methods = [.. settings.Select(setting => setting.Method.ToString()).Distinct()];
        foreach (Setting setting in settings)
        {
            // A range that was cut into several settings is still one stop.
            SliderStop stop = StopOf(setting);
            stops[stop.Label] = setting.ContinuesRange ? stops[stop.Label] with { To = stop.To } : stop;
        }

        int middle = (Stops.Count - 1) / 2;
        Featured = new SliderPosition(middle, MiddleOf(Stops[middle]));
    }

    public IReadOnlyList<SliderStop> Stops => stops.Values;

    public IReadOnlyList<string> Methods => methods;

    /// <summary>Whether there is more than one penalty, or number of changes.</summary>
    public bool HasSlider => Stops.Count > 1 || Stops[0].IsRange();

    /// <summary>Where the slider starts. The list, the cohort's plots and a figure show only this position.</summary>
    public SliderPosition Featured { get; set; }

    /// <summary>The featured penalty as <c>--penalty</c> takes it, or null where the number of changes was given.</summary>
    public string? FeaturedPenalty =>
        Stops[Featured.Stop].Unit is { } unit ? Penalty.Parse($"{Featured.At}{unit}").ToString() : null;

    /// <summary>The featured position in words, such as "penalty 2.5bic" or "3 changes a series".</summary>
    public string FeaturedText =>
        FeaturedPenalty is { } penalty ? $"penalty {penalty}" : $"{Words.Count((long)Featured.At, "change")} a series";

    /// <summary>The name of a penalty's unit, which is the text that follows the digit in a penalty such as "2bic".</summary>
    public static string UnitOf(Penalty penalty) => new Penalty(2, penalty.Unit).ToString()[1..];

    public static string AxisLabel(string? unit) => unit switch
    {
        null => "Changes in each series",
        "" => "Penalty",
        _ => $"Penalty (× {unit})",
    };

    /// <summary>The fit that holds at a position, by the first method that has one.</summary>
    public static SliderFit? FitAt(IEnumerable<SliderFit> fits, SliderPosition position) =>
        fits.FirstOrDefault(fit => fit.Stop == position.Stop && position.At <= fit.To);

    public SliderFit FeaturedOf(IReadOnlyList<SliderFit> fits) => FitAt(fits, Featured) ?? fits[0];

    /// <summary>All of a series' segmentations. Those of one range come by rising penalty, and cover it without gaps.</summary>
    public List<SliderFit> FitsOf(IReadOnlyList<Outcome> outcomes)
    {
        List<SeriesResult> results = SweepResults.Combine(settings, outcomes);
        List<SliderFit> fits = [];
        double penaltyPerUnit = 1;
        foreach ((int i, SeriesResult result) in results.Index())
        {
            int index = stops.IndexOf(result.Setting!);
            SliderStop stop = Stops[index];

            // Results hold plain penalties. The first of a range starts at the stop's lower end, which gives the unit's worth.
            bool isFirstOfRange = i == 0 || !IsSameRange(results[i - 1], result);
            if (isFirstOfRange)
                penaltyPerUnit = (result.PenaltyFrom ?? 1) / stop.From;
            bool isLastOfRange = i == results.Count - 1 || !IsSameRange(result, results[i + 1]);
            double to = isLastOfRange ? stop.To : result.PenaltyTo!.Value / penaltyPerUnit;
            fits.Add(new SliderFit(index, methods.IndexOf(result.Method), to, result));
        }

        return fits;
    }

    private static bool IsSameRange(SeriesResult earlier, SeriesResult later) =>
        earlier.Setting == later.Setting && earlier.Method == later.Method && earlier.PenaltyFrom < later.PenaltyFrom;

    private static SliderStop StopOf(Setting setting) => setting.Target switch
    {
        OnePenalty(var penalty) => new(setting.Label, UnitOf(penalty), penalty.Multiple, penalty.Multiple),
        PenaltyRange(var from, var to) => new(setting.Label, UnitOf(from), from.Multiple, to.Multiple),
        FixedChanges changes => new(setting.Label, Unit: null, changes.Count, changes.Count),
        _ => throw new UnreachableException(),
    };

    /// <summary>The middle of a range is the geometric mean of its ends, to three digits.</summary>
    private static double MiddleOf(SliderStop stop)
    {
        if (!stop.IsRange())
            return stop.From;
        var middle = new Penalty(Math.Sqrt(stop.From) * Math.Sqrt(stop.To));
        return Math.Clamp(Sweep.Rounded(middle, digits: 3).Multiple, stop.From, stop.To);
    }
}
