using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GeomFpop.Benchmarks.Cluster;
using GeomFpop.Benchmarks.Commands;
using GeomFpop.Benchmarks.Engine;
using GeomFpop.Benchmarks.Reading;

const string Usage = """
    engine [NAME...]              The engine on one thread. NAME: pelt, models, other-models, growth, model-growth, auto,
                                  hard, pruning, changes, widths.
    time WORK...                  Times each WORK, such as steps,p=2,n=1e6,model=poisson,method=pelt. See Work.cs.
    versus COMMAND WORK...        Races another program on the same data. See Rival.cs.
    false-changes [SEED [ROWS]]   How often the defaults find a change in noise, on up to ROWS rows.
    coverage [SEED]               How often a 95% interval holds the true change.
    kernels                       The engine's stages beside one pass over the data, with BenchmarkDotNet.
    commands PROGRAM [NAME...]    Whole commands of a built program.
    reading                       The table reader beside Sep, a fast CSV parser.
    cluster PROGRAM [NAME...]     Silos and their stores, from "scripts/install.sh azurite seaweedfs". NAME: scale,
                                  writes, coordinator, check-in, idle, history, recovery.
    preset                        Label errors of the candidates for --preset copy-number, on simulated cohorts.
    calls                         The events that --call and the preset find in simulated tumours, and their time.
    The exit code is 1 if two answers differed.
    """;

try
{
    return args switch
    {
        ["engine", .. var names] => new EngineBenchmarks().Run(names),
        ["time", _, ..] => EngineBenchmarks.Time(args[1..]),
        ["false-changes", .. var rest] => ErrorRates.FalseChanges(Whole(rest, 0) ?? 1, Whole(rest, 1) ?? int.MaxValue),
        ["coverage", .. var rest] => ErrorRates.Coverage(Whole(rest, 0) ?? 1),
        ["commands", .. var rest] => CommandBenchmarks.Run(rest),
        ["reading"] => ReadingBenchmarks.Run(),
        ["cluster", var program, .. var names] => ClusterBenchmarks.Run(program, names),
        ["preset"] => PresetCalibration.Run(),
        ["calls"] => CallAccuracy.Run(),
        ["versus", var command, _, ..] => Rival.Race(command, args[2..]),
        ["kernels"] => BenchmarkRunner.Run<Kernels>(
            DefaultConfig.Instance.WithArtifactsPath(Path.Join(AppContext.BaseDirectory, "results"))
                .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))).HasCriticalValidationErrors ? 1 : 0,
        _ => throw new FormatException(Usage),
    };
}
catch (Exception problem) when (problem is FormatException or FileNotFoundException)
{
    Console.Error.WriteLine(problem.Message);
    return 2;
}

static int? Whole(string[] words, int index) =>
    index < words.Length ? int.Parse(words[index], CultureInfo.InvariantCulture) : null;
