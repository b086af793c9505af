using System.IO.Enumeration;

namespace GeomFpop.Formats.Inputs;

/// <summary>Turns what the user typed (files, folders, globs and <c>-</c>) into inputs.</summary>
internal static class InputFinder
{
    /// <summary>Extensions of the files that lie beside data in a folder: indexes, results, notes and pictures.</summary>
    private static readonly string[] NotData =
    [
        ".tbi", ".csi", ".gzi", ".bai", ".crai", ".fai", ".md5", ".sha256", ".seg", ".cns",
        ".md", ".log", ".json", ".jsonl", ".yaml", ".yml", ".html", ".pdf", ".png", ".svg",
    ];

    /// <summary>Lists the inputs in the order of the arguments, and by name within a folder or a glob.</summary>
    /// <remarks>
    /// A file that is named twice is read once. An argument that matches nothing gives an input whose <c>Open</c> throws
    /// <see cref="InputException"/>, so that it fails alone like any other unreadable file.
    /// </remarks>
    /// <param name="arguments">Files, folders, globs, or <c>-</c>.</param>
    /// <param name="openStandardInput">Called if one of the arguments is <c>-</c>.</param>
    /// <param name="baseFolder">What relative paths start from; by default, the current folder.</param>
    public static IReadOnlyList<InputSource> Find(
        IEnumerable<string> arguments, Func<Stream> openStandardInput, string? baseFolder = null)
    {
        List<InputSource> inputs = [];
        HashSet<string> seen = [];
        foreach (string argument in arguments)
        {
            if (argument == "-")
            {
                if (seen.Add(argument))
                    inputs.Add(InputSource.FromPipe(InputSource.StandardInputName, openStandardInput()));
                continue;
            }

            try
            {
                foreach (string path in Expand(baseFolder is null ? argument : Path.Combine(baseFolder, argument)))
                {
                    if (seen.Add(Path.GetFullPath(path)))
                        inputs.Add(ToInput(path));
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                inputs.Add(Unreadable(argument, error.Message));
            }
        }

        return inputs;
    }

    /// <summary>Whether a folder's listing includes a file: hidden files, indexes, results and notes are passed over.</summary>
    public static bool LooksLikeData(string path)
    {
        string name = Path.GetFileName(path);
        bool isHiddenOrTemporary = name is "" or ['.' or '~', ..] or [.., '~'];
        bool isNote = name is "_SUCCESS" or "Thumbs.db" || name.StartsWith("README", StringComparison.OrdinalIgnoreCase);
        return !isHiddenOrTemporary && !isNote && !NotData.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>An input that fails when it is opened, so that it fails alone.</summary>
    public static InputSource Unreadable(string name, string problem) =>
        new(name, 0, () => throw InputException.In(name, UserText.Printable(problem)));

    public static bool IsGlob(string text) => text.AsSpan().ContainsAny('*', '?');

    /// <summary>The paths of the files that one file, folder or glob stands for. None of them is opened.</summary>
    /// <exception cref="IOException">There is none.</exception>
    public static List<string> Expand(string argument)
    {
        if (File.Exists(argument))
            return [argument];
        if (Directory.Exists(argument))
        {
            List<string> files = DataFiles(argument);
            if (files.Count > 0)
                return files;
            throw new IOException($"the folder holds no data files. For its subfolders, give '{Path.Join(argument, "**")}'.");
        }

        if (!IsGlob(argument))
            throw new IOException("there is no such file or folder. Check the path.");
        string root = Path.GetPathRoot(argument) ?? "";
        string[] parts = argument[root.Length..].Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        List<string> matches = [.. Match(root, parts)];
        matches.Sort(StringComparer.Ordinal);
        return matches.Count > 0 ? matches : throw new IOException("no file matches this pattern.");
    }

    private static List<string> DataFiles(string folder)
    {
        List<string> files = Entries(folder, folders: false).FindAll(LooksLikeData);
        files.Sort(StringComparer.Ordinal);
        return files;
    }

    /// <summary>Finds the files that the rest of a glob matches, from a folder. The parts lay between its slashes.</summary>
    private static IEnumerable<string> Match(string folder, string[] parts)
    {
        if (parts.Length == 0)
            return DataFiles(folder);
        string part = parts[0];
        if (part == "**")
        {
            // Links to folders are not followed, since they can form a loop.
            IEnumerable<string> below = Entries(folder, folders: true)
                .Where(path => Path.GetFileName(path)[0] != '.' && new DirectoryInfo(path).LinkTarget is null);
            return Match(folder, parts[1..]).Concat(below.SelectMany(path => Match(path, parts)));
        }

        bool last = parts.Length == 1;
        if (!IsGlob(part))
        {
            string path = Path.Join(folder, part);
            if (last && File.Exists(path))
                return [path];
            return Directory.Exists(path) ? Match(path, parts[1..]) : [];
        }

        IEnumerable<string> found = Entries(folder, folders: !last).Where(path => NameMatches(part, Path.GetFileName(path)));
        return last ? found : found.SelectMany(path => Match(path, parts[1..]));
    }

    /// <summary>As in a shell, a hidden name matches only a pattern that starts with a dot.</summary>
    private static bool NameMatches(string pattern, string name) =>
        (name[0] != '.' || pattern[0] == '.')
        && FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: OperatingSystem.IsWindows());

    private static List<string> Entries(string folder, bool folders)
    {
        string listed = folder.Length == 0 ? "." : folder;
        string[] paths = folders ? Directory.GetDirectories(listed) : Directory.GetFiles(listed);
        return folder.Length == 0 ? [.. paths.Select(path => Path.GetFileName(path))] : [.. paths];
    }

    private static InputSource ToInput(string path)
    {
        try
        {
            var info = new FileInfo(path);
            if (info.Length > 0 && !info.Attributes.HasFlag(FileAttributes.ReparsePoint))
                return InputSource.FromFile(path, info.Length);

            // A link's length is not its target's, and a file of no length may be a pipe, such as the shell's <(...).
            using Stream stream = InputSource.FromFile(path, 0).Open();
            return stream.CanSeek ? InputSource.FromFile(path, stream.Length) : InputSource.FromPipe(path, stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Unreadable(path, error.Message);
        }
        catch (InputException error)
        {
            return new(path, 0, () => throw error);
        }
    }
}
