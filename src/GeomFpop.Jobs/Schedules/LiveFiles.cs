using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;

namespace GeomFpop.Jobs.Schedules;

/// <summary>Finds the files of a live schedule on its silo, and tells which are still being written.</summary>
internal sealed class LiveFiles(ScheduleRecord schedule, AllowedFolders allowed, CancellationToken token)
{
    public const int DefaultSettleSeconds = 3;

    /// <summary>Programs that copy or download give a file one of these endings until it is whole.</summary>
    private static readonly string[] UnfinishedEndings = [".part", ".partial", ".filepart", ".tmp", ".crdownload"];

    /// <summary>An empty file is taken to be waiting for its content for this long, and then fails.</summary>
    private static readonly TimeSpan LongestEmpty = TimeSpan.FromHours(1);

    private readonly Predicate<string> isOutput = OutputName.MatcherOf(schedule.Outputs);

    /// <summary>The files that wait for the next run.</summary>
    public HashSet<string> Unfinished { get; } = [];

    /// <summary>Lists a file, a folder or a glob, unfinished files too. It blocks while recent files settle.</summary>
    /// <exception cref="Pipeline.UsageException">The silo does not allow a path.</exception>
    public List<FoundInput> Find(string livePath)
    {
        allowed.Require(FolderBeforeWildcards(livePath));
        if (isOutput(livePath))
            throw OutputName.AlsoAnInput(livePath);
        List<string> paths;
        try
        {
            paths = InputFinder.Expand(livePath).FindAll(path => !isOutput(path) && !allowed.IsInStore(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [new(InputFinder.Unreadable(livePath, error.Message))];
        }

        Dictionary<string, FileState> before = paths.Distinct().ToDictionary(path => path, StateOf);
        WaitToSettle(before.Values);
        HashSet<string> openFiles = FindFilesOpenForWriting();
        foreach ((string path, FileState state) in before)
        {
            bool isJustMade = state.Length == 0 && DateTime.UtcNow - state.Written < LongestEmpty;
            bool isNamedUnfinished = UnfinishedEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
            if (isJustMade || isNamedUnfinished || openFiles.Contains(state.RealPath) || StateOf(path) != state)
                Unfinished.Add(path);
        }

        return [.. before.Select(file => new FoundInput(
            new(file.Key, file.Value.Length, () => Open(file.Key, file.Value)),
            Import: StoreLayout.Key(file.Key, file.Value.RealPath, $"{file.Value.Written.Ticks}", $"{file.Value.Length}")))];
    }

    private static string FolderBeforeWildcards(string path) =>
        InputFinder.IsGlob(path) ? FolderBeforeWildcards(Path.GetDirectoryName(path)!) : path;

    /// <summary>On Linux, the files that the processes which this one may look at have open for writing.</summary>
    private static HashSet<string> FindFilesOpenForWriting()
    {
        HashSet<string> files = [];
        if (!OperatingSystem.IsLinux())
            return files;
        foreach (string process in Directory.GetDirectories("/proc").Where(path => char.IsAsciiDigit(path[^1])))
        {
            try
            {
                foreach (string handle in Directory.GetFileSystemEntries($"{process}/fd"))
                {
                    if (new FileInfo(handle).LinkTarget is ['/', ..] target && IsForWriting(handle))
                        files.Add(target);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The process has ended, or is another user's.
            }
        }

        return files;

        // The flags are in octal, and their lowest two bits are 0 for a file that is only read.
        static bool IsForWriting(string handle) => File.ReadLines(handle.Replace("/fd/", "/fdinfo/"))
            .Any(line => line.StartsWith("flags:", StringComparison.Ordinal) && (line[^1] - '0') % 4 != 0);
    }

    private FileState StateOf(string path)
    {
        var file = new FileInfo(allowed.Require(path));
        bool isFile = file.Exists && file.LinkTarget is null;
        return isFile ? new(file.FullName, file.Length, file.LastWriteTimeUtc) : new(file.FullName, 0, default);
    }

    /// <summary>Waits until the youngest file is old enough. A clock that is off cannot make the wait longer.</summary>
    private void WaitToSettle(IEnumerable<FileState> files)
    {
        double settle = schedule.SettleSeconds ?? DefaultSettleSeconds;
        double age = (DateTime.UtcNow - files.Select(file => file.Written).DefaultIfEmpty().Max()).TotalSeconds;
        Task.Delay(TimeSpan.FromSeconds(Math.Clamp(settle - age, 0, settle)), token).Wait(token);
    }

    private FileStream Open(string path, FileState state)
    {
        // A pipe has no length either, and opening one would wait for ever.
        if (state.Length == 0)
            throw InputException.In(path, "it is empty, or is no plain file.");
        try
        {
            return allowed.OpenRead(path);
        }
        catch (UnauthorizedAccessException)
        {
            throw InputException.In(path, "the silo's user may not read it.");
        }
    }

    private sealed record FileState(string RealPath, long Length, DateTime Written);
}
