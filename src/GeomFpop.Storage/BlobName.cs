namespace GeomFpop.Storage;

/// <summary>The rules that keep a name inside its store, whoever chose it.</summary>
internal static class BlobName
{
    private const int MinContainerLength = 3;
    private const int MaxContainerLength = 63;

    /// <summary>Returns the name, unless a file system or a URL would resolve it to some other place.</summary>
    public static string Check(string name)
    {
        foreach (Range part in name.AsSpan().Split('/'))
        {
            if (CouldLeadElsewhere(name.AsSpan(part)))
            {
                throw new StoreException(
                    $"'{name}' cannot name a blob: a part of it is empty, '.' or '..', or holds a backslash.");
            }
        }

        return name;
    }

    /// <summary>Returns the prefix, unless no valid name starts with it.</summary>
    public static string CheckPrefix(string prefix)
    {
        // The last part of a prefix may be empty or unfinished, so a character is added to make a whole name.
        Check(prefix + "*");
        return prefix;
    }

    /// <summary>Returns the name, unless it could name neither a container of Azure nor a bucket of S3.</summary>
    public static string CheckContainer(string name) => IsContainer(name)
        ? name
        : throw new StoreException($"'{name}' cannot name a container. " +
            $"Use {MinContainerLength} to {MaxContainerLength} lower-case letters, digits and hyphens.");

    /// <summary>A bucket's name may also hold dots, and several hyphens in a row.</summary>
    public static bool IsContainer(string name) => name.Length is >= MinContainerLength and <= MaxContainerLength
        && name.Split('.').All(label => label.Trim('-') == label && IsLowerCaseWord(label.Replace("-", "")));

    /// <summary>Whether a name is words of lower-case letters and digits, with one hyphen between them.</summary>
    public static bool IsSimple(string name, int maxLength) => name.Length <= maxLength && name.Split('-').All(IsLowerCaseWord);

    private static bool IsLowerCaseWord(string word) =>
        word.Length > 0 && word.All(character => char.IsAsciiLetterLower(character) || char.IsAsciiDigit(character));

    private static bool CouldLeadElsewhere(ReadOnlySpan<char> part) =>
        part is "" or "." or ".." || part.ContainsAny('\\', '\0') || (OperatingSystem.IsWindows() && part.Contains(':'));
}
