using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Processes;

/// <summary>Jobs on a silo inside the command, whose process may end at any moment.</summary>
public sealed class InterruptedJobTests(SharedServers servers) : IClassFixture<SharedServers>, IDisposable
{
    private static readonly string[] Submit = ["submit", .. ProcessCluster.Sweep, "--threads", "1"];

    private readonly ProcessCluster cluster = new(servers, StoreKind.Azure);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public void A_job_that_is_killed_interrupted_and_cancelled_in_turn_ends_without_redoing_stored_work()
    {
        cluster.HoldUnits();
        RunningProgram killed = cluster.Workspace.Start(Submit);
        string id = cluster.WaitUntilBusy(1).Id;
        killed.Kill();
        Assert.Contains($"geomfpop resume {id}", cluster.Run("results", id).Expect(ExitCode.Failed).Error);

        RunningProgram interrupted = cluster.Workspace.Start(Submit);
        cluster.WaitUntilBusy(1);
        interrupted.Signal("TERM");
        Assert.Contains($"job {id} is the same", interrupted.Finish().Expect(ExitCode.Interrupted).Error);

        RunningProgram cancelled = cluster.Workspace.Start("resume", id, "--threads", "1");
        cluster.WaitUntilBusy(1);
        cluster.Run("cancel", id).Expect();
        Assert.Contains("was cancelled", cancelled.Finish().Expect(ExitCode.Failed).Error);

        cluster.BlobRelay.Release();
        Assert.Equal(ProcessCluster.Expected, cluster.Run(Submit).Expect().Output);
        JobStatus end = cluster.Latest!;
        Assert.Equal((id, JobState.Succeeded, new UnitCounts(9, 9, 3, 0)), (end.Id, end.State, end.Units));
    }

    [Fact]
    public void A_submission_that_finds_its_equal_running_does_not_depend_on_it()
    {
        cluster.HoldUnits();
        RunningProgram first = cluster.Workspace.Start(Submit);
        string id = cluster.WaitUntilBusy(1).Id;
        Assert.Contains($"job {id} is running in process {first.Id}", cluster.Run("resume", id).Expect(ExitCode.Usage).Error);

        RunningProgram second = cluster.Workspace.Start(Submit);
        Eventually.True(() => cluster.Latest!.Id != id || second.HasExited);
        first.Kill();
        cluster.BlobRelay.Release();

        Assert.Equal(ProcessCluster.Expected, second.Finish().Expect().Output);
    }
}
