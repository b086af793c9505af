using System.Text.RegularExpressions;
using GeomFpop.Formats;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Schedules;

/// <summary>The full path or <c>blob://</c> name of a schedule's output. It may hold {date}, {time} and {job}.</summary>
internal static class OutputName
{
    /// <summary>The name for one run. Its date and time are those of its start, in the schedule's time zone.</summary>
    public static string For(string name, ScheduleRecord schedule, ScheduleRun run)
    {
        DateTimeOffset start = TimeZoneInfo.ConvertTimeBySystemTimeZoneId(run.Started, schedule.TimeZone);
        return name.Replace("{date}", $"{start:yyyy-MM-dd}").Replace("{time}", $"{start:HHmmss}").Replace("{job}", run.Job);
    }

    /// <summary>Gives the test of whether some run writes a file or a blob, by whichever links that is reached.</summary>
    public static Predicate<string> MatcherOf(ScheduleOutputs? outputs)
    {
        Regex[] patterns = [.. (outputs?.Files.Values ?? []).Select(name => new Regex($@"\A{PatternOf(name)}\z"))];
        return file =>
            patterns.Length > 0 && RealName(file) is var real && Array.Exists(patterns, pattern => pattern.IsMatch(real));

        static string PatternOf(string name) => Regex.Escape(RealName(name))
            .Replace(@"\{date}", @"\d{4}-\d\d-\d\d").Replace(@"\{time}", @"\d{6}").Replace(@"\{job}", @"[\da-f-]{28}");

        static string RealName(string name) => BlobPrefix.IsMeantBy(name) ? name : Links.Follow(name);
    }

    /// <exception cref="UsageException">The name is a folder's, or has braces that stand for nothing.</exception>
    public static void Check(string name)
    {
        if (Path.EndsInDirectorySeparator(name) || (!BlobPrefix.IsMeantBy(name) && Directory.Exists(name)))
            throw new UsageException($"{UserText.Quote(name)} is a folder. Name a file in it, such as {{date}}.tsv.");
        if (Path.GetFileName(name).Replace("{date}", "").Replace("{time}", "").Replace("{job}", "").Contains('{'))
            throw new UsageException($"{UserText.Quote(name)} has braces, which may hold only date, time or job.");
    }

    public static UsageException AlsoAnInput(string name) =>
        new($"{UserText.Quote(name)} is an output and also an input, and would be lost. Write elsewhere.");

    /// <summary>Whether a user's blob lies in one of the folders that the store keeps for itself.</summary>
    public static bool IsInOwnFolder(IStore store, BlobPrefix blob)
    {
        string place = $"{store.Container(blob.Container).Description}/{blob.Prefix}".Replace('\\', '/');
        return blob.Container.StartsWith($"{AzureStore.DefaultContainer}-grains-", StringComparison.Ordinal)
            || StoreLayout.OwnFolders.Any(folder =>
                $"{place}/".StartsWith($"{store.Description.Replace('\\', '/')}/{folder}", StringComparison.OrdinalIgnoreCase));
    }

    /// <exception cref="UsageException">The name is no blob's, or the blob is the store's own.</exception>
    public static BlobPrefix ParseBlob(IStore store, string name)
    {
        string[] parts = name.Split('/')[2..];
        if (parts.Length < 2 || !BlobName.IsContainer(parts[0]) || Array.Exists(parts, part => part is "" or "." or ".."))
            throw new UsageException($"{UserText.Quote(name)} names no blob. Give one such as blob://results/{{date}}.tsv.");
        var blob = BlobPrefix.Parse(name);
        return IsInOwnFolder(store, blob)
            ? throw new UsageException($"{UserText.Quote(name)} is among the store's own blobs. Write to another container.")
            : blob;
    }
}
