using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace GeomFpop.Benchmarks.Engine;

/// <summary>Races the engine against another program that is installed.</summary>
/// <remarks>
/// In the command, {file} stands for the data as row-major doubles, {p} for the columns, {penalty} for the penalty on our scale,
/// and {changes} for a fixed number of them or -1. It must print <c>seconds=S changes=K sum=T</c>: its own time for the search,
/// and the count and sum of its changes. The scripts in Rivals do that.
/// </remarks>
internal static partial class Rival
{
    private const int MaxRounds = 3;

    /// <summary>A program that takes this long is run only once.</summary>
    private const double SlowSeconds = 10;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(10);

    /// <summary>Prints a table of times. Returns the exit code, which is 1 if the programs found different changes.</summary>
    public static int Race(string command, string[] works)
    {
        bool allAgree = true;
        Console.WriteLine("| Work | Ours, s | Theirs, s | Ratio | Changes |\n|---|---|---|---|---|");
        foreach (string text in works)
            allAgree &= RaceOne(command, new Work(text));
        return allAgree ? 0 : 1;
    }

    /// <summary>Prints one row of the table, and says whether both programs found the same changes.</summary>
    private static bool RaceOne(string command, Work work)
    {
        (double ourSeconds, var result) = work.Time();
        string ourChanges = $"{result.ChangePoints.Count} {result.ChangePoints.Sum(change => (long)change)}";
        double theirSeconds = double.MaxValue;
        bool agree = true;

        // The two take turns, so that a slow spell of the machine falls on both.
        for (int round = 0; round < MaxRounds; round++)
        {
            Match report = ReportPattern().Match(Run(command, work, result.Penalty));
            if (!report.Success)
                throw new FormatException("The command did not print seconds=S changes=K sum=T.");
            theirSeconds = Math.Min(theirSeconds, double.Parse(report.Groups["seconds"].Value, CultureInfo.InvariantCulture));
            agree &= ourChanges == $"{report.Groups["changes"]} {report.Groups["sum"]}";
            ourSeconds = Math.Min(ourSeconds, work.Time().Seconds);
            if (theirSeconds >= SlowSeconds)
                break;
        }

        Console.WriteLine(
            $"| {work.Text} | {ourSeconds:G3} | {theirSeconds:G3} | {theirSeconds / ourSeconds:N2} | "
            + $"{result.ChangePoints.Count}, {(agree ? "the same" : "but THEIRS DIFFER")} |");
        return agree;
    }

    /// <summary>Runs the command on a temporary file of the data, and returns what it printed.</summary>
    private static string Run(string command, Work work, double penalty)
    {
        string file = Path.GetTempFileName();
        try
        {
            using (var writer = new BinaryWriter(File.Create(file)))
            {
                for (int row = 0; row < work.Series.Length; row++)
                {
                    for (int column = 0; column < work.Series.ColumnCount; column++)
                        writer.Write(work.Series.Column(column).Span[row]);
                }
            }

            string[] words = [.. command.Split(' ').Select(word => word
                .Replace("{file}", file).Replace("{p}", $"{work.Series.ColumnCount}").Replace("{penalty}", $"{penalty:R}")
                .Replace("{changes}", $"{work.Changes}"))];
            using Process process = Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true })!;
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            if (!process.WaitForExit(TimeLimit))
                process.Kill(entireProcessTree: true);
            return output.Result;
        }
        finally
        {
            File.Delete(file);
        }
    }

    [GeneratedRegex(@"seconds=(?<seconds>\S+) .*changes=(?<changes>\d+) sum=(?<sum>\d+)")]
    private static partial Regex ReportPattern();
}
