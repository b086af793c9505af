namespace GeomFpop.Jobs.Leasing;

/// <summary>Counts what finished work holds.</summary>
/// <param name="Results">The number of outcomes that have a result.</param>
/// <param name="Failed">The number of inputs and series that failed.</param>
/// <param name="Messages">The first few of the failures' messages.</param>
internal sealed record Tally(long Results, long Failed, IReadOnlyList<string> Messages)
{
    public const int MostMessages = 100;

    public static Tally Empty { get; } = new(0, 0, []);

    public static Tally Of(long results, IReadOnlyCollection<string> failures) =>
        new(results, failures.Count, [.. failures.Take(MostMessages)]);

    public Tally Plus(Tally other) => new(
        Results + other.Results,
        Failed + other.Failed,
        other.Failed == 0 ? Messages : [.. Messages.Union(other.Messages).Take(MostMessages)]);
}
