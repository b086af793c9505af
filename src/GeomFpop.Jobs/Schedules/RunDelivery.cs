using GeomFpop.Formats;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Schedules;

/// <summary>Writes a finished job's outputs as local files. The command line has this, since it reads the options.</summary>
/// <param name="job">The job.</param>
/// <param name="status">Its end.</param>
/// <param name="files">The path of each file, by the option that names it.</param>
/// <param name="settings">The text of the other options. They come from the store, so any that names a file is refused.</param>
internal delegate void WriteOutputs(
    JobRecord job, JobStatus status, IReadOnlyDictionary<string, string> files, IReadOnlyDictionary<string, string> settings);

/// <summary>
/// Puts the outputs of one run in their places. It blocks. All are made in a scratch folder before any is moved, so a failure
/// to make one leaves the last good ones. Doing so again after a crash gives the same files.
/// </summary>
internal sealed class RunDelivery(
    IStore store, ScheduleRecord schedule, ScheduleRun run, AllowedFolders allowed, CancellationToken token)
{
    /// <summary>By the option that asks for it, where each file goes.</summary>
    private readonly Dictionary<string, string> destinations =
        schedule.Outputs?.Files.ToDictionary(file => file.Key, file => OutputName.For(file.Value, schedule, run)) ?? [];

    /// <summary>Is called before the work too, so that a run which could not deliver fails at once.</summary>
    /// <exception cref="UsageException">A destination is not allowed.</exception>
    public void CheckDestinations()
    {
        foreach (string name in destinations.Values)
        {
            if (BlobPrefix.IsMeantBy(name))
                OutputName.ParseBlob(store, name);
            else
                allowed.Require(name);
        }
    }

    public void Deliver(JobStatus status, WriteOutputs write)
    {
        CheckDestinations();
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("geomfpop-delivery-");
        try
        {
            // Each draft has its destination's name, whose ending may decide its format.
            Dictionary<string, string> drafts = destinations.Index().ToDictionary(
                file => file.Item.Key,
                file => Path.Join(scratch.CreateSubdirectory($"{file.Index}").FullName, Path.GetFileName(file.Item.Value)));
            Dictionary<string, string> files = new(drafts);
            if (schedule.Outputs!.Regions is { } regions)
                files["--regions"] = Download(regions, scratch);
            write(new JobStore(store).LoadAsync(run.Job, token).Await(), status, files, schedule.Outputs.Options);

            // A silo that was frozen until now must not put its old outputs over those of a later run.
            if (new ScheduleStore(store).LoadRunsAsync(schedule.Name, token).Await().Last?.Job != run.Job)
                return;
            foreach ((string option, string draft) in drafts.Where(draft => File.Exists(draft.Value)))
                Publish(draft, destinations[option]);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private string Download(JobInput input, DirectoryInfo scratch)
    {
        string path = Path.Join(scratch.CreateSubdirectory("regions").FullName, Path.GetFileName(input.Name));
        using Stream stored = new InputDownload(store, cache: null, token).Fetch([input])[0].Open();
        using FileStream copy = File.Create(path);
        stored.CopyTo(copy);
        return path;
    }

    private void Publish(string draft, string name)
    {
        using FileStream content = File.OpenRead(draft);
        try
        {
            if (!BlobPrefix.IsMeantBy(name))
            {
                allowed.Replace(name, content.CopyTo);
                return;
            }

            BlobPrefix blob = OutputName.ParseBlob(store, name);
            store.Container(blob.Container).ReplaceAsync(blob.Prefix, content.CopyTo, token).Await();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or StoreException)
        {
            throw new UsageException($"{UserText.Printable(name)} cannot be written: {error.Message.Split(" : '")[0]}");
        }
    }
}
