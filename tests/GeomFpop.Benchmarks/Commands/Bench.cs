namespace GeomFpop.Benchmarks.Commands;

/// <summary>Runs the program under test in a folder of data, and prints the table of findings.</summary>
internal sealed class Bench(string program, string folder, int runs, string? peer)
{
    /// <summary>Whether two answers that should agree did not. A missed target is only printed.</summary>
    public bool Disagreed { get; private set; }

    public string PathOf(string name) => Path.Join(folder, name);

    /// <param name="arguments">The arguments, with spaces between them. File names are relative to the folder.</param>
    public Trial Run(string arguments) => Trial.Of(folder, [program, .. arguments.Split(' ')]);

    public void EmptyStore()
    {
        if (Directory.Exists(PathOf("store")))
            Directory.Delete(PathOf("store"), recursive: true);
    }

    /// <summary>Makes an input with <c>simulate</c>, unless an earlier run left it whole.</summary>
    public string Input(string name, string options) => Input(name, () => Run($"simulate {options} --output {name}"));

    /// <summary>The same for any way of making it.</summary>
    public string Input(string name, Action make)
    {
        if (!File.Exists(PathOf($"{name}.done")))
        {
            make();
            File.WriteAllText(PathOf($"{name}.done"), "");
        }

        return name;
    }

    public Trial Segment(string input) => Run($"segment {input} --output segment.seg");

    /// <summary>Prints the time to segment an input into segment.seg, beside the peer's time if there is a peer.</summary>
    /// <param name="work">What to call the input.</param>
    /// <param name="input">Its name.</param>
    /// <param name="leastRatio">How many times our time the peer should take.</param>
    /// <returns>Whether a peer ran. It may have written peer.seg.</returns>
    public bool Race(string work, string input, double leastRatio)
    {
        string[] command = [.. (peer ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(PeerArgument)];
        Trial[] trials = peer is null ? MedianRuns(Ours) : MedianRuns(Ours, () => Trial.Of(folder, command));
        PrintRow($"segment, {work}", trials[0]);
        if (peer is null)
            return false;
        double ratio = trials[1].Seconds / trials[0].Seconds;
        PrintRow($"the peer, {work}", trials[1],
            $"{ratio:F2} times ours {Target(ratio >= leastRatio, $"at least {leastRatio}")}");
        return true;

        Trial Ours() => Segment(input);

        // The peer runs in the folder of data, so any file that its command names is given its full path.
        string PeerArgument(string word) => word switch
        {
            "{input}" => input,
            "{output}" => "peer.seg",
            _ => File.Exists(word) ? Path.GetFullPath(word) : word,
        };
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
