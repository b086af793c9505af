namespace GeomFpop.Benchmarks.Commands;

/// <summary>Times whole commands of a built program, start-up included, and checks that their answers agree.</summary>
internal static class CommandBenchmarks
{
    private const string Usage = """
        commands PROGRAM [NAME...] [--runs N] [--folder DIR] [--peer COMMAND]
          NAME      start-up, cohort, submit, growth, sweep (the default is these five), large-file, memory, report,
                    long-file, long-series
          --runs    Trials of each command, of which the median is shown (default 5). The two long ones run once.
          --folder  Keeps the generated inputs there for the next run. They take 1 GB, and 11 GB with all names.
          --peer    A rival's command. For 'cohort', it reads the folder {input} and writes a .seg to {output}. For
                    'large-file', it only reads the file {input}.
        """;

    private static readonly string[] DefaultNames = ["start-up", "cohort", "submit", "growth", "sweep"];

    /// <returns>The exit code: 0, or 1 if two answers differed, or 2 for bad usage.</returns>
    public static int Run(string[] arguments)
    {
        List<string> words = [.. arguments];
        string? peer = TakeOption("--peer");
        string? keptFolder = TakeOption("--folder");
        if (!int.TryParse(TakeOption("--runs") ?? "5", out int runs) || runs < 1 || words.Count == 0 || !File.Exists(words[0]))
            return ShowUsage();
        string folder = keptFolder is null
            ? Directory.CreateTempSubdirectory("geomfpop-bench-").FullName
            : Directory.CreateDirectory(keptFolder).FullName;
        try
        {
            var bench = new Bench(Path.GetFullPath(words[0]), folder, runs, peer);
            var cohort = new CohortBenchmarks(bench);
            var sizes = new SizeBenchmarks(bench);
            Dictionary<string, Action> all = new()
            {
                ["start-up"] = sizes.StartUp,
                ["cohort"] = cohort.Segment,
                ["submit"] = cohort.Submit,
                ["growth"] = cohort.Growth,
                ["sweep"] = cohort.Sweep,
                ["large-file"] = sizes.LargeFile,
                ["memory"] = sizes.Memory,
                ["report"] = new ReportBenchmarks(bench).Cohort,
                ["long-file"] = sizes.LongFile,
                ["long-series"] = sizes.LongSeries,
            };
            List<string> names = words.Count > 1 ? words[1..] : [.. DefaultNames];
            if (!names.TrueForAll(all.ContainsKey))
                return ShowUsage();
            Console.WriteLine("| Work | Seconds | Peak MB | Finding |\n|---|---|---|---|");
            names.ForEach(name => all[name]());
            return bench.Disagreed ? 1 : 0;
        }
        finally
        {
            if (keptFolder is null)
                Directory.Delete(folder, recursive: true);
        }

        string? TakeOption(string option)
        {
            int at = words.IndexOf(option);
            if (at < 0 || at + 1 == words.Count)
                return null;
            string value = words[at + 1];
            words.RemoveRange(at, 2);
            return value;
        }
    }

    private static int ShowUsage()
    {
        Console.Error.WriteLine(Usage);
        return 2;
    }
}
