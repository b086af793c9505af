namespace GeomFpop.Storage;

/// <summary>The rules that keep a name inside its store, whoever chose it.</summary>
internal static class BlobName
{
    /// <summary>Returns the name, unless a file system or a URL would resolve it to some other place.</summary>
    public static string Check(string name)
    {
        foreach (Range range in name.AsSpan().Split('/'))
        {
            ReadOnlySpan<char> part = name.AsSpan(range);
            if (part is "" or "." or ".." || part.ContainsAny('\\', '\0') || (OperatingSystem.IsWindows() && part.Contains(':')))
                throw new StoreException(
                    $"'{name}' cannot name a blob: a part of it is empty, '.' or '..', or holds a backslash.");
        }

        return name;
    }

    /// <summary>Whether a blob records what a user asked for, and so cannot be computed again.</summary>
    public static bool IsIrreplaceable(string name) =>
        name.StartsWith("jobs/", StringComparison.Ordinal) || name.StartsWith("schedules/", StringComparison.Ordinal);

    /// <summary>A prefix is the start of a name, so its last part may be empty or unfinished.</summary>
    public static string CheckPrefix(string prefix) => Check(prefix + "*")[..^1];

    /// <summary>Azure's rule for containers. Clusters and schedules follow it too, as their names go into the store.</summary>
    public static bool IsSimple(string name, int maxLength) =>
        name.Length > 0 && name.Length <= maxLength && name.Split('-').All(word =>
            word.Length > 0 && word.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c)));

    public static string CheckContainer(string name) =>
        name.Length >= 3 && IsSimple(name, 63)
            ? name
            : throw new StoreException($"'{name}' cannot name a container. Use 3 to 63 lower-case letters, digits and hyphens.");
}
