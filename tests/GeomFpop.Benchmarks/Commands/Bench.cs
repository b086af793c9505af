namespace GeomFpop.Benchmarks.Commands;

/// <summary>The program under test, a folder for its data, and the table of findings.</summary>
internal sealed class Bench(string program, string folder, int runs)
{
    /// <summary>Whether two answers that should agree did not. A missed target is only printed.</summary>
    public bool Disagreed { get; private set; }

    public string Folder => folder;

    public string PathOf(string name) => Path.Join(folder, name);

    /// <param name="arguments">With spaces between them. They name only files in the folder.</param>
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

    /// <summary>Each one's median trial. They take turns, so that a slow spell of the machine falls on all of them.</summary>
    public Trial[] Race(params Func<Trial>[] rivals)
    {
        Trial[][] rounds = [.. Enumerable.Range(0, runs).Select(_ => Array.ConvertAll(rivals, rival => rival()))];
        return [.. rivals.Select((_, i) => rounds.Select(round => round[i]).OrderBy(trial => trial.Seconds).ElementAt(runs / 2))];
    }

    public static void Report(string work, Trial trial, string finding = "") =>
        Console.WriteLine($"| {work} | {trial.Seconds:F2} | {trial.PeakBytes / 1e6:N0} | {finding} |");

    public static string Target(bool met, string target) => $"({(met ? "meets" : "MISSES")} {target})";

    public void Agree(bool agreed, string what)
    {
        Disagreed |= !agreed;
        if (!agreed)
            Console.Error.WriteLine($"The answers differ: {what}.");
    }
}
