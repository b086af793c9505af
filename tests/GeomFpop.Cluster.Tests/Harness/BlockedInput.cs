using System.Diagnostics;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>
/// Holds units on a folder, where no relay can. An input is read beforehand, and a named pipe takes the place of its stored
/// copy. So a job can be planned, but each unit that solves, and each report that draws, waits to open the pipe.
/// </summary>
internal sealed class BlockedInput
{
    private readonly string blob;
    private readonly string original;
    private readonly string pipe;

    public BlockedInput(FolderStore store, InputSource input)
    {
        var analysis = new Analysis(new());
        var job = JobRecord.Draft(analysis, new InputUpload(store, default).Upload([new(input)]), default);
        new StoredSource(store, job, analysis, 0, default).ParseAndSave((_, shape, _) => Assert.False(shape.IsStored));
        blob = Path.Combine(store.Root, StoreLayout.Input(job.Inputs[0].Hash!));
        (original, pipe) = (store.Root + "-input", store.Root + "-pipe");
        File.Move(blob, original);
        Shell("mkfifo \"$1\" && ln \"$1\" \"$2\"", pipe, blob);
    }

    /// <summary>Puts the input back. Each unit that was waiting fails its try, and the next try succeeds.</summary>
    public void Release()
    {
        File.Move(original, blob, overwrite: true);
        Shell("exec 3<>\"$1\"", pipe);
    }

    private static void Shell(string command, params string[] arguments)
    {
        using Process shell = Process.Start("timeout", ["30", "sh", "-c", command, "sh", .. arguments]);
        shell.WaitForExit();
        Assert.Equal(0, shell.ExitCode);
    }
}
