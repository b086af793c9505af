using GeomFpop.Engine;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Study;

/// <summary>A checked <see cref="StudySpec"/>, and its trials. Every process derives the same list from the same spec.</summary>
internal sealed class StudyPlan
{
    /// <summary>Rises whenever a spec would give other trials, or a trial other data.</summary>
    public const int PlanVersion = 1;

    private const int MostDataSets = 1000;

    private readonly CurveKey[] curves;

    /// <exception cref="UsageException">An option is wrong.</exception>
    public StudyPlan(StudySpec spec)
    {
        Spec = spec;
        Size = OptionText.Choice("--size", spec.Size ?? StudySize.Default.Name,
            [.. StudySize.All.Select(size => (size.Name, size))]);
        DataSets = spec.DataSets is null ? Size.DataSets : OptionText.Whole("--data-sets", spec.DataSets, 1, MostDataSets);
        TimeLimit = spec.TimeLimit is null ? Size.TimeLimit : Seconds(spec.TimeLimit);
        Seed = spec.Seed is null ? 1 : OptionText.Whole("--seed", spec.Seed, 0);
        int[] dimensions = spec.Columns is null ? Experiment.Dimensions : OptionText.List("--columns", spec.Columns,
            text => OptionText.Choice("--columns", text, [.. Experiment.Dimensions.Select(columns => ($"{columns}", columns))]));
        Experiment[]? named = spec.Experiments is null ? null : OptionText.List("--experiments", spec.Experiments,
            text => OptionText.Choice("--experiments", text, [.. Experiment.All.Select(one => (one.Name, one))]));
        if (named?.FirstOrDefault(experiment => !Applies(experiment)) is { } idle)
        {
            throw OptionText.Bad("--columns", spec.Columns!, $"the experiment '{idle.Name}' has {idle.Curves[0].Columns} to " +
                $"{idle.Curves[^1].Columns} columns. Add one of those, or leave it out of --experiments.");
        }

        Experiments = [.. Experiment.All.Where(experiment => named?.Contains(experiment) ?? Applies(experiment))];
        curves = [.. Experiments.SelectMany(experiment => experiment.Curves).Where(curve => dimensions.Contains(curve.Columns))
            .Distinct()];

        bool Applies(Experiment experiment) =>
            experiment.Curves.Count == 0 || experiment.Curves.Any(curve => dimensions.Contains(curve.Columns));
    }

    public StudySpec Spec { get; }

    public StudySize Size { get; }

    public int DataSets { get; }

    /// <summary>The seconds that one timed search may take.</summary>
    public double TimeLimit { get; }

    /// <summary>The first data set's. The others' follow on.</summary>
    public long Seed { get; }

    public IReadOnlyList<Experiment> Experiments { get; }

    public int TrialCount => curves.Length * DataSets;

    public Trial TrialAt(int index) => new(curves[index % curves.Length], Seed + index / curves.Length);

    /// <summary>A trial's time and memory, to a small factor.</summary>
    public (double Seconds, long Bytes) Expect(CurveKey curve)
    {
        const double SecondsToDrawACell = 2e-8;
        var method = Method.Parse(curve.Method);
        (double total, long longest) = (0, 0);
        foreach ((int rows, int segments) in Size.Series(curve))
        {
            double seconds = segments * Estimate.Search((double)rows / segments, curve.Columns, method) * 1e-9;
            if (curve.Measure is Measure.TimeByLength && seconds > 16 * TimeLimit && longest > 0)
                break;

            // The lengths past the limit count only for memory, in case the search is faster than expected.
            if (curve.Measure is not Measure.TimeByLength || total < TimeLimit)
                total += SecondsToDrawACell * rows * curve.Columns + (curve.IsTimed ? Math.Min(seconds, TimeLimit) : seconds);
            longest = rows;
        }

        return (total, longest * (16L * curve.Columns + 32));
    }

    private static double Seconds(string text) => OptionText.Number("--time-limit", text) is >= 1e-6 and <= 86_400 and var seconds
        ? seconds
        : throw OptionText.Bad("--time-limit", text, "give the seconds that one search may take, from 1e-6 to 86400.");
}
