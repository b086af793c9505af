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

    /// <summary>Whether some run of a schedule writes a file, which must then not be read as an input.</summary>
    public static bool IsWrittenBy(ScheduleRecord schedule, string file) => schedule.Outputs?.Files.Values.Any(name =>
    {
        string pattern = Regex.Escape(name)
            .Replace(@"\{date}", @"\d{4}-\d\d-\d\d").Replace(@"\{time}", @"\d{6}").Replace(@"\{job}", @"[\da-f-]{28}");
        return Regex.IsMatch(file, $@"\A{pattern}\z");
    }) == true;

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
        var blob = BlobPrefix.Parse(name);
        if (blob.Prefix is "" or [.., '/'])
            throw new UsageException($"{UserText.Quote(name)} names no file. Give one such as blob://results/{{date}}.tsv.");
        return IsInOwnFolder(store, blob)
            ? throw new UsageException($"{UserText.Quote(name)} is among the store's own blobs. Write to another container.")
            : blob;
    }
}
