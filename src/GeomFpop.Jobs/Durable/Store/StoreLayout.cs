namespace GeomFpop.Jobs.Durable;

/// <summary>The name of everything in a store. Only hashes, numbers and checked names go into one, never a user's text.</summary>
internal static class StoreLayout
{
    public const string Jobs = "jobs/";
    public const string Schedules = "schedules/";

    /// <summary>Whether a blob records what a user asked for, and so cannot be computed again.</summary>
    public static bool IsIrreplaceable(string name) =>
        name.StartsWith(Jobs, StringComparison.Ordinal) || name.StartsWith(Schedules, StringComparison.Ordinal);
}
