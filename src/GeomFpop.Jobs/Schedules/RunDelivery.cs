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
            Publish([.. drafts.Where(draft => File.Exists(draft.Value)).Select(draft => (draft.Value, destinations[draft.Key]))]);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static void Write(string name, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or StoreException)
        {
            string reason = error is UnauthorizedAccessException ? "the silo's user may not write there." : error.Message;
            throw new UsageException($"{UserText.Printable(name)} cannot be written: {reason.Split(" : '")[0]}");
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

    /// <summary>Local files are put beside their places first, so one that cannot be written stops the others.</summary>
    private void Publish(List<(string Made, string Name)> files)
    {
        List<AllowedFolders.Draft> drafts = [];
        try
        {
            foreach ((string made, string name) in files.OrderBy(file => BlobPrefix.IsMeantBy(file.Name)))
            {
                using FileStream content = File.OpenRead(made);
                if (BlobPrefix.IsMeantBy(name) && OutputName.ParseBlob(store, name) is var blob)
                    Write(name, () => store.Container(blob.Container).ReplaceAsync(blob.Prefix, content.CopyTo, token).Await());
                else
                    Write(name, () => drafts.Add(allowed.Prepare(name, content.CopyTo)));
            }

            drafts.ForEach(draft => Write(draft.Target, draft.Commit));
        }
        finally
        {
            drafts.ForEach(draft => draft.Dispose());
        }
    }
}
