using GeomFpop.Engine;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Study;

/// <summary>A checked <see cref="StudySpec"/>, and its trials. Every process derives the same list from the same spec.</summary>
internal sealed class StudyPlan
{
    /// <summary>Raise this number whenever a spec would give other trials, or a trial would get other data.</summary>
    public const int PlanVersion = 1;

    private const int MostDataSets = 1000;

    private readonly CurveKey[] curves;

    /// <exception cref="UsageException">An option is wrong.</exception>
    public StudyPlan(StudySpec spec)
    {
        Spec = spec;
        Size = ParseSize(spec.Size ?? StudySize.Default.Name);
        DataSets = spec.DataSets is null ? Size.DataSets : OptionText.Whole("--data-sets", spec.DataSets, 1, MostDataSets);
        TimeLimit = spec.TimeLimit is null ? Size.TimeLimit : ParseTimeLimit(spec.TimeLimit);
        Seed = spec.Seed is null ? 1 : OptionText.Whole("--seed", spec.Seed, 0);
        int[] dimensions =
            spec.Columns is null ? Experiment.Dimensions : OptionText.List("--columns", spec.Columns, ParseColumns);
        Experiments = ChooseExperiments(spec, dimensions);
        curves =
        [
            .. Experiments.SelectMany(experiment => experiment.Curves)
                .Where(curve => dimensions.Contains(curve.Columns))
                .Distinct(),
        ];
    }

    public StudySpec Spec { get; }

    public StudySize Size { get; }

    public int DataSets { get; }

    /// <summary>The seconds that one timed search may take.</summary>
    public double TimeLimit { get; }

    /// <summary>The seed of the first data set. Each later data set has the next number.</summary>
    public long Seed { get; }

    public IReadOnlyList<Experiment> Experiments { get; }

    public int TrialCount => curves.Length * DataSets;

    public Trial TrialAt(int index) => new(curves[index % curves.Length], Seed + index / curves.Length);

    /// <summary>Estimates a trial's time and memory, to within a small factor.</summary>
    public (double Seconds, long Bytes) Expect(CurveKey curve)
    {
        const double SecondsToSimulateAValue = 2e-8;
        const double HopelessMultipleOfLimit = 16;
        const long BytesForAValue = 16;
        const long BytesForARow = 32;
        var method = Method.Parse(curve.Method);
        bool endsAtLimit = curve.Measure is Measure.TimeByLength;
        double totalSeconds = 0;
        long mostRows = 0;
        foreach ((int rows, int segments) in Size.Series(curve))
        {
            double seconds = segments * Estimate.Search((double)rows / segments, curve.Columns, method) * 1e-9;
            if (endsAtLimit && seconds > HopelessMultipleOfLimit * TimeLimit && mostRows > 0)
                break;

            // The lengths past the limit count only for memory, in case the search is faster than expected.
            double searchSeconds = curve.IsTimed ? Math.Min(seconds, TimeLimit) : seconds;
            if (!endsAtLimit || totalSeconds < TimeLimit)
                totalSeconds += SecondsToSimulateAValue * rows * curve.Columns + searchSeconds;
            mostRows = rows;
        }

        return (totalSeconds, mostRows * (BytesForAValue * curve.Columns + BytesForARow));
    }

    /// <summary>The experiments that the spec names or, if it names none, all that have a curve of these dimensions.</summary>
    private static Experiment[] ChooseExperiments(StudySpec spec, int[] dimensions)
    {
        if (spec.Experiments is null)
            return [.. Experiment.All.Where(CanRun)];
        Experiment[] named = OptionText.List("--experiments", spec.Experiments, ParseExperiment);
        if (Array.Find(named, experiment => !CanRun(experiment)) is { } unfit)
        {
            throw OptionText.Bad("--columns", spec.Columns!, $"the experiment '{unfit.Name}' has {unfit.Curves[0].Columns} to " +
                $"{unfit.Curves[^1].Columns} columns. Add one of those, or leave it out of --experiments.");
        }

        return [.. Experiment.All.Where(experiment => named.Contains(experiment))];

        bool CanRun(Experiment experiment) =>
            experiment.Curves.Count == 0 || experiment.Curves.Any(curve => dimensions.Contains(curve.Columns));
    }

    private static StudySize ParseSize(string text) =>
        OptionText.Choice("--size", text, [.. StudySize.All.Select(size => (size.Name, size))]);

    private static int ParseColumns(string text) =>
        OptionText.Choice("--columns", text, [.. Experiment.Dimensions.Select(columns => ($"{columns}", columns))]);

    private static Experiment ParseExperiment(string text) =>
        OptionText.Choice("--experiments", text, [.. Experiment.All.Select(experiment => (experiment.Name, experiment))]);

    private static double ParseTimeLimit(string text)
    {
        double seconds = OptionText.Number("--time-limit", text);
        return seconds is >= 1e-6 and <= 86_400
            ? seconds
            : throw OptionText.Bad("--time-limit", text, "give the seconds that one search may take, from 1e-6 to 86400.");
    }
}
