using GeomFpop.Engine;
using GeomFpop.Engine.Changes;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;

namespace GeomFpop.Pipeline.Changes;

/// <summary>Lists a result's changes, for <c>--list-changes</c> and for the report.</summary>
internal static class ChangeList
{
    /// <summary>A change's other differences are named up to this many.</summary>
    private const int MostOthers = 5;

    /// <summary>Names a result's series for people.</summary>
    public static string NameOf(SeriesResult result) =>
        UserText.Printable(result.Chromosome is null ? result.Sample : $"{result.Sample}, chromosome {result.Chromosome}");

    public static IEnumerable<ListedChange> Of(SeriesResult result)
    {
        SegmentModel[] models = Array.ConvertAll(result.Model.Split(','), ModelCatalogue.Named);
        var differences = new Differences([.. result.Columns.Select((_, k) => SegmenterOptions.Entry(models, k))], result.Sigma);
        Parameter[] names = [.. result.Parameters.Select(name => new Parameter(name.Column, name.Name, IndexOf(name.Member)))];
        for (int i = 1; i < result.Segments.Count; i++)
        {
            List<Difference> found = differences.Between(Fitted(result.Segments[i - 1]), Fitted(result.Segments[i]));
            yield return Describe(result, result.Segments[i], found);
        }

        // Only a correlation's member is a column, and only there does the index matter.
        int? IndexOf(string? member) => member is null ? null : result.Columns.TakeWhile(column => column != member).Count();

        FittedSegment Fitted(SegmentResult segment) => new(segment.Count, segment.Start, segment.End, segment.Means,
            [.. names.Select((name, k) => name with { Value = segment.Parameters[k] })]);
    }

    private static ListedChange Describe(SeriesResult result, SegmentResult segment, List<Difference> differences)
    {
        var change = new ListedChange(segment);
        if (differences is not [Difference main, ..])
            return change;
        bool isSlope = main.What == Difference.Slope;
        SlopeUnit? unit = isSlope ? SlopeUnit.Shown(result) : null;
        double factor = unit?.Milliseconds ?? 1;
        bool hasPercent = !isSlope && Math.Abs(main.Before) > 3 * main.StandardError && main.After / main.Before >= 0;
        List<string> others = [.. differences.Skip(1).Take(MostOthers).Select(other =>
            result.Columns.Count > 1 ? $"{Name(other)} of {result.Columns[other.Column]}" : Name(other))];
        if (differences.Count > MostOthers + 1)
            others.Add("…");
        return change with
        {
            Column = result.Columns[main.Column],
            What = Name(main),
            Before = main.Before * factor,
            After = main.After * factor,
            Percent = hasPercent ? Digits.Round(100 * main.Size / Math.Abs(main.Before), 3) : double.NaN,
            Unit = unit is null ? null : $"per {unit.Name}",
            Also = others.Count == 0 ? null : string.Join("; ", others),
        };

        string Name(Difference difference) =>
            difference.Parameter is int index ? $"{difference.What} ({result.Parameters[index].Member})" : difference.What;
    }
}

/// <summary>One change, with the thing that differs most clearly across it.</summary>
/// <param name="Segment">The segment that it starts.</param>
internal sealed record ListedChange(SegmentResult Segment)
{
    public string? Column { get; init; }

    public string? What { get; init; }

    public double Before { get; init; } = double.NaN;

    public double After { get; init; } = double.NaN;

    public double Size => After - Before;

    /// <summary>
    /// The size as a percentage of the value before. A slope has none, and neither has a value near or across 0.
    /// </summary>
    public double Percent { get; init; } = double.NaN;

    /// <summary>For a slope against time, what it is per.</summary>
    public string? Unit { get; init; }

    /// <summary>The other things that clearly differ, in words.</summary>
    public string? Also { get; init; }
}
