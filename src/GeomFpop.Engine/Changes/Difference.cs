namespace GeomFpop.Engine.Changes;

/// <summary>One thing that differs between two neighbouring segments.</summary>
/// <param name="Column">The column, counted from 0.</param>
/// <param name="What">
/// <c>level</c>, <c>slope</c>, <c>spread</c>, <c>proportion</c>, <c>coefficient</c> or <c>correlation</c>.
/// </param>
/// <param name="Before">Its value in the earlier segment.</param>
/// <param name="After">Its value in the later one.</param>
/// <param name="StandardError">Roughly how far the two would differ by chance.</param>
internal sealed record Difference(int Column, string What, double Before, double After, double StandardError)
{
    public const string Slope = "slope";

    /// <summary>The index of the segments' parameter that it compares, if that is one of a list.</summary>
    public int? Parameter { get; init; }

    public double Size => After - Before;

    /// <summary>The size in the column's units. That of a slope is how far it takes the later segment off the old line.</summary>
    public double Effect { get; init; } = Math.Abs(After - Before);

    /// <summary>What the effect is a percentage of.</summary>
    public double Baseline { get; init; } = Math.Abs(Before);

    /// <summary>The size in standard errors.</summary>
    public double Strength => Size == 0 ? 0 : Math.Abs(Size) / StandardError;
}

/// <summary>What <see cref="Differences"/> needs to know of a segment. Stored results have it too.</summary>
/// <param name="Count">Its rows that hold a value.</param>
/// <param name="Start">Its first position.</param>
/// <param name="End">Its last position.</param>
/// <param name="Means">The mean of each column.</param>
/// <param name="Parameters">What the models fitted besides.</param>
internal sealed record FittedSegment(
    int Count, double Start, double End, IReadOnlyList<double> Means, IReadOnlyList<Parameter> Parameters)
{
    public double? Find(int column, string name)
    {
        foreach (Parameter parameter in Parameters)
        {
            if (parameter.Column == column && parameter.Name == name)
                return parameter.Value;
        }

        return null;
    }

    /// <summary>A column's line at a position, its fitted level, or else its mean.</summary>
    public double LevelAt(int column, double position) => Find(column, "slope") is double slope
        ? Find(column, "intercept")!.Value + slope * position
        : Find(column, "level") ?? Means[column];
}
