using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>delete</c> command, which removes a job and the blobs that only it uses.</summary>
internal sealed class DeleteCommand : JobVerb
{
    private readonly StoreOptions storeOptions = new();

    public DeleteCommand()
        : base("delete", "Removes a job that has ended, with the stored inputs and results that nothing else uses.",
            "geomfpop delete latest")
    {
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        IStore store = storeOptions.Open(parsed);
        string job = await ResolveAsync(parsed, new JobStore(store), cancellation);
        var deletion = new JobDeletion(store, cancellation);
        IReadOnlyList<BlobEntry> removed = await deletion.DeleteAsync(job);
        if (deletion.HasLeftInputs)
            StandardError.WriteLine("note: an upload is under way and may need the job's inputs. The next deletion frees them.");
        StandardError.WriteLine(
            $"job {job}: deleted, which freed {JobReport.Size(removed.Sum(blob => blob.Length))} in {removed.Count:N0} blobs");
        return ExitCode.Done;
    }
}
