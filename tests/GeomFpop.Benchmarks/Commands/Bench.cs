namespace GeomFpop.Benchmarks.Commands;

/// <summary>Runs the program under test in a folder of data, and prints the table of findings.</summary>
internal sealed class Bench(string program, string folder, int runs)
{
    /// <summary>Whether two answers that should agree did not. A missed target is only printed.</summary>
    public bool Disagreed { get; private set; }

    public string Folder => folder;

    public string PathOf(string name) => Path.Join(folder, name);

    /// <param name="arguments">The arguments, with spaces between them. File names are relative to the folder.</param>
    public Trial Run(string arguments) => Trial.Of(folder, [program, .. arguments.Split(' ')]);

    public void EmptyStore()
    {
        if (Directory.Exists(PathOf("store")))
            Directory.Delete(PathOf("store"), recursive: true);
    }

    /// <summary>Makes an input with <c>simulate</c>, unless an earlier run left it whole.</summary>
    public string Input(string name, string options)
    {
        if (!File.Exists(PathOf($"{name}.done")))
        {
            Run($"simulate {options} --output {name}");
            File.WriteAllText(PathOf($"{name}.done"), options);
        }

        return name;
    }

    /// <summary>Gives each command's median run. The commands take turns, so that a busy spell slows them all alike.</summary>
    public Trial[] MedianRuns(params Func<Trial>[] commands)
    {
        Trial[][] rounds = [.. Enumerable.Range(0, runs).Select(_ => Array.ConvertAll(commands, command => command()))];
        return [.. Enumerable.Range(0, commands.Length).Select(MedianOf)];

        Trial MedianOf(int command) => rounds.Select(round => round[command]).OrderBy(run => run.Seconds).ElementAt(runs / 2);
    }

    public static void PrintRow(string work, Trial trial, string finding = "") =>
        Console.WriteLine($"| {work} | {trial.Seconds:F2} | {trial.PeakBytes / 1e6:N0} | {finding} |");

    public static string Target(bool met, string target) => $"({(met ? "meets" : "MISSES")} {target})";

    public void CheckAgreement(bool agreed, string what)
    {
        if (agreed)
            return;
        Disagreed = true;
        Console.Error.WriteLine($"The answers differ: {what}.");
    }
}
