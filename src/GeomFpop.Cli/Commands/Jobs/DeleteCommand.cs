using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

internal sealed class DeleteCommand : JobVerb
{
    private readonly StoreOptions where = new();

    public DeleteCommand()
        : base("delete", "Removes a job that has ended, with the stored inputs and results that nothing else uses.",
            "geomfpop delete latest") =>
        where.AddTo(this);

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        IStore store = where.Open(parsed);
        string job = await ResolveAsync(parsed, new(store), cancellation);
        IReadOnlyList<BlobEntry> removed = await new JobDeletion(store, cancellation).DeleteAsync(job);
        StandardError.WriteLine(
            $"job {job}: deleted, which freed {JobReport.Size(removed.Sum(blob => blob.Length))} in {removed.Count:N0} blobs");
        return ExitCode.Done;
    }
}
