using GeomFpop.Engine;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Tuning;

/// <summary>
/// Scores each labelled series' penalty path as it arrives, and finds the penalty with the fewest label errors.
/// </summary>
internal sealed class Tuner : ResultSink
{
    private readonly IReadOnlyList<Label> allLabels;
    private readonly ILookup<SeriesName, Label> labelsOfSeries;
    private readonly HashSet<Label> matched = [];
    private readonly Dictionary<string, int> sampleNumbers = [];
    private readonly List<ErrorCurve.Jump> jumps = [];
    private readonly List<Label> outside = [];
    private readonly Penalty lowest;
    private readonly Penalty highest;

    /// <exception cref="UsageException">The analysis is not of one range.</exception>
    public Tuner(Analysis analysis, IReadOnlyList<Label> labels)
    {
        bool hasOneTarget = analysis.Settings.Skip(1).All(setting => setting.ContinuesRange);
        if (!hasOneTarget || analysis.Settings[0].Target is not PenaltyRange first)
            throw OptionText.Bad("--penalty", analysis.Spec.Penalty ?? "", "tune searches one range, such as 0.5bic..50bic.");
        lowest = first.From;
        highest = ((PenaltyRange)analysis.Settings[^1].Target).To;
        allLabels = labels;
        labelsOfSeries = labels.ToLookup(label => label.Series.Key());
    }

    /// <summary>The answer, or null if no label could be scored. Read it after <see cref="Complete"/>.</summary>
    public TuningResult? Result { get; private set; }

    /// <summary>Labels whose series is not among those solved.</summary>
    public IReadOnlyList<Label> Unmatched => [.. allLabels.Where(label => !matched.Contains(label))];

    /// <summary>Labels that lie wholly before or after their series, as happens when positions are in another unit.</summary>
    public IReadOnlyList<Label> Outside => outside;

    /// <summary>
    /// The series to solve, in an order that does not depend on the labels', so that a rerun finds them stored.
    /// </summary>
    public static SeriesName[] SeriesOf(IEnumerable<Label> labels) =>
    [
        .. labels.Select(label => label.Series).Distinct()
            .OrderBy(name => name.Sample, StringComparer.Ordinal).ThenBy(name => name.Chromosome, StringComparer.Ordinal),
    ];

    public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
    {
        List<SeriesResult> path = SweepResults.Path(outcomes, 0, outcomes.Count);
        if (path.Count == 0)
            return;
        List<Label> labels = MatchLabels(sample, path[0]);
        if (labels.Count == 0)
            return;
        sampleNumbers.TryAdd(sample, sampleNumbers.Count);

        // Series differ in what one unit of the penalty is worth, and the curve is drawn in units.
        double unit = path[0].PenaltyFrom!.Value / lowest.Multiple;
        LabelErrors before = default;
        for (int i = 0; i < path.Count; i++)
        {
            LabelErrors errors =
                labels.Aggregate(default(LabelErrors), (sum, label) => sum + label.CountErrors(path[i].Segments));
            double from = i == 0 ? lowest.Multiple : path[i].PenaltyFrom!.Value / unit;
            if (errors != before)
                jumps.Add(new(from, sampleNumbers[sample], errors - before));
            before = errors;
        }
    }

    public override void Complete()
    {
        if (sampleNumbers.Count == 0)
            return;
        var curve = new ErrorCurve(jumps, lowest.Multiple, highest.Multiple);
        (double from, double to) = curve.Best();
        Penalty penalty = Middle(from, to);
        Result = new TuningResult(penalty, from, to, matched.Count - outside.Count, sampleNumbers.Count,
            curve.At(penalty.Multiple), curve.CrossValidated(sampleNumbers.Count), [.. curve.Intervals()]);
    }

    /// <summary>Marks the labels of a series as matched, and gives those that overlap it. Each label is used only once.</summary>
    private List<Label> MatchLabels(string sample, SeriesResult series)
    {
        List<Label> overlapping = [];
        foreach (Label label in labelsOfSeries[new SeriesName(sample, series.Chromosome).Key()])
        {
            if (!matched.Add(label))
                continue;
            if (label.To < series.Segments[0].Start || label.From > series.Segments[^1].End)
                outside.Add(label);
            else
                overlapping.Add(label);
        }

        return overlapping;
    }

    /// <summary>The geometric middle of an interval, with just enough digits to stay well inside it.</summary>
    private Penalty Middle(double from, double to)
    {
        var exact = new Penalty(Math.Sqrt(from * to), lowest.Unit);
        for (int digits = 3; digits < 16; digits++)
        {
            Penalty rounded = Sweep.Rounded(exact, digits);
            if (Math.Abs(rounded.Multiple - exact.Multiple) <= (exact.Multiple - from) / 4)
                return rounded;
        }

        return exact;
    }
}

/// <summary>What tuning found.</summary>
/// <param name="Penalty">The middle of the widest interval with the fewest errors.</param>
/// <param name="From">That interval's lower end, in the penalty's unit.</param>
/// <param name="To">Its upper end.</param>
/// <param name="Labels">How many labels were scored.</param>
/// <param name="Samples">How many samples they lie in.</param>
/// <param name="Errors">The errors at the penalty.</param>
/// <param name="CrossValidatedErrors">The errors when each sample gets the penalty that the others choose.</param>
/// <param name="Curve">The errors over the whole range.</param>
internal sealed record TuningResult(
    Penalty Penalty, double From, double To, int Labels, int Samples, LabelErrors Errors, int? CrossValidatedErrors,
    IReadOnlyList<ErrorCurve.Interval> Curve);
