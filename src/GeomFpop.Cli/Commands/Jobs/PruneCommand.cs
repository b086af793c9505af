using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>prune</c> command, which removes old jobs and whatever belongs to no job.</summary>
internal sealed class PruneCommand : Verb
{
    private readonly StoreOptions storeOptions = new();
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Says what would go, and removes nothing." };
    private readonly Option<string> olderThan = TextOption.Create("--older-than", "AGE",
        "Removes the jobs that ended this long ago, as in 30d or 12h. Each schedule keeps its last two good runs.");

    public PruneCommand()
        : base("prune", "Removes old jobs, and what aborted uploads left. It is safe beside running jobs and uploads.",
            "geomfpop prune --older-than 30d --dry-run")
    {
        Add(olderThan);
        Add(dryRun);
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        TimeSpan? age = parsed.GetValue(olderThan) is { } text ? OptionText.Age(olderThan.Name, text) : null;
        IStore store = storeOptions.Open(parsed);
        if (await IsEmptyAsync(store, cancellation))
        {
            StandardError.WriteLine($"note: the store at {store.Description} holds nothing to remove. Check --store.");
            return ExitCode.Done;
        }

        List<string> jobs =
            age is null ? [] : await new Retention(store, cancellation).FindOlderAsync(DateTimeOffset.UtcNow - age.Value);
        var deletion = new JobDeletion(store, cancellation) { DryRun = parsed.GetValue(dryRun) };
        IReadOnlyList<BlobEntry> removed = await deletion.PruneAsync(jobs);
        using (StreamWriter output = StandardOutput.OpenText())
            jobs.ForEach(output.WriteLine);
        if (deletion.HasLeftInputs)
            StandardError.WriteLine("note: an upload is under way and may need the unused inputs. The next prune frees them.");
        (string remove, string free) = deletion.DryRun ? ("would remove", "free") : ("removed", "freed");
        StandardError.WriteLine($"{remove} {jobs.Count:N0} {(jobs.Count == 1 ? "job" : "jobs")}, and {free} "
            + $"{JobReport.Size(removed.Sum(blob => blob.Length))} in {removed.Count:N0} blobs");
        return ExitCode.Done;
    }

    /// <summary>Pruning writes a mark, which must not turn a mistyped folder into a store.</summary>
    private static async Task<bool> IsEmptyAsync(IStore store, CancellationToken token)
    {
        foreach (string folder in StoreLayout.OwnFolders)
        {
            if (await store.ListAsync(folder, token) is not [])
                return false;
        }

        return true;
    }
}
