using GeomFpop.Cli.Commands.Cluster;
using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>The real grains on Orleans' testing host, working on a <see cref="JobDriver"/>'s store.</summary>
internal sealed class TestSilos : IDisposable
{
    public const string Name = "lab";

    private readonly JobDriver driver;
    private int running;

    /// <param name="driver">Holds the store.</param>
    /// <param name="silos">How many silos start.</param>
    /// <param name="budget">The budget of each silo, which is one thread by default.</param>
    /// <param name="before">Runs on the worker's thread ahead of each unit, and may take its place by giving a report.</param>
    public TestSilos(JobDriver driver, short silos = 2, WorkerBudget? budget = null, Func<UnitStart, UnitReport?>? before = null)
    {
        this.driver = driver;
        var builder = new InProcessTestClusterBuilder(silos);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureClient(client => client.Services.AddMessages());
        builder.ConfigureSilo((options, silo) =>
        {
            silo.AddGrains(new SiloContext(driver.Store, Name, budget ?? new(Threads: 1, Memory: 1 << 30))
            {
                Name = options.SiloName,
                Allowed = new([driver.UserFolder], driver.Root),
                WriteOutputs = ScheduledOutputs.WriterFor(driver.Store),
                RunnerFor = job =>
                {
                    var runner = new UnitRunner(driver.Store, job);
                    return (unit, token) => Run(runner, new(options.SiloName, job, unit, token), before);
                },
            });
            LedgerStorage.AddTo(silo, driver.Store);
        });
        Host = builder.Build();
        Task.Run(Host.DeployAsync).Await();
    }

    public InProcessTestCluster Host { get; }

    public ICoordinatorGrain Coordinator(JobRecord job) => Host.Client.GetGrain<ICoordinatorGrain>(job.Id);

    public JobRecord Start(JobRecord job)
    {
        Coordinator(job).Start().Await();
        return job;
    }

    public JobRecord Submit(AnalysisSpec spec, params InputSource[] inputs) => Start(driver.Queue(spec, inputs, Name));

    public JobStatus Finish(JobRecord job) => Eventually.Get(() => driver.Status(job), status => !status.IsActive);

    public void Dispose()
    {
        Task.Run(() => Host.DisposeAsync().AsTask()).Await();

        // A unit that has been told to stop may still be writing, and the store's folder is about to be deleted.
        Eventually.True(() => Volatile.Read(ref running) == 0);
    }

    private UnitReport Run(UnitRunner runner, UnitStart start, Func<UnitStart, UnitReport?>? before)
    {
        Interlocked.Increment(ref running);
        UnitReport report = before?.Invoke(start) ?? runner.Run(start.Unit, start.Token);
        Interlocked.Decrement(ref running);
        return report;
    }
}

/// <summary>A unit that a worker is about to run, and the token that stops it.</summary>
internal sealed record UnitStart(string Silo, string Job, UnitId Unit, CancellationToken Token)
{
    /// <summary>Holds the unit, as a long search would, until it is let go or stopped.</summary>
    public UnitReport? HoldUntil(ManualResetEventSlim gate)
    {
        WaitHandle.WaitAny([gate.WaitHandle, Token.WaitHandle], TimeSpan.FromMinutes(2));
        return null;
    }
}
