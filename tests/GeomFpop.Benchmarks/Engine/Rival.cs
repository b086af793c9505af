using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace GeomFpop.Benchmarks.Engine;

/// <summary>Races the engine against another program that is installed.</summary>
/// <remarks>
/// In the command, {file} stands for the data as row-major doubles, {p} for the columns, and {penalty} for the penalty on our
/// scale. It must print <c>seconds=S changes=K sum=T</c>: its own time for the search, and the count and sum of its changes.
/// </remarks>
internal static partial class Rival
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    public static int Race(string command, string[] works)
    {
        bool agreed = true;
        Console.WriteLine("| Work | Ours, s | Theirs, s | Ratio | Changes |\n|---|---|---|---|---|");
        foreach (Work work in works.Select(text => new Work(text)))
        {
            // The two take turns, up to three times, so that a slow spell of the machine falls on both.
            (double seconds, var result) = work.Time();
            (double theirs, bool same) = (double.MaxValue, true);
            string ours = $"{result.ChangePoints.Count} {result.ChangePoints.Sum(change => (long)change)}";
            for (int round = 0; round == 0 || (round < 3 && theirs < 10); round++)
            {
                GroupCollection found = Finding().Match(Run(command, work, result.Penalty)) is { Success: true } match
                    ? match.Groups
                    : throw new FormatException("The command did not print seconds=S changes=K sum=T.");
                theirs = Math.Min(theirs, double.Parse(found[1].Value, CultureInfo.InvariantCulture));
                same &= ours == $"{found[2]} {found[3]}";
                seconds = Math.Min(seconds, work.Time().Seconds);
            }

            agreed &= same;
            Console.WriteLine(
                $"| {work.Text} | {seconds:G3} | {theirs:G3} | {theirs / seconds:N1} | {result.ChangePoints.Count}, "
                + $"{(same ? "the same" : "but THEIRS DIFFER")} |");
        }

        return agreed ? 0 : 1;
    }

    private static string Run(string command, Work work, double penalty)
    {
        string file = Path.GetTempFileName();
        try
        {
            using (var writer = new BinaryWriter(File.Create(file)))
            {
                for (int cell = 0, columns = work.Series.ColumnCount; cell < work.Series.Length * columns; cell++)
                    writer.Write(work.Series.Column(cell % columns).Span[cell / columns]);
            }

            string[] words = [.. command.Split(' ').Select(word => word
                .Replace("{file}", file).Replace("{p}", $"{work.Series.ColumnCount}").Replace("{penalty}", $"{penalty:R}"))];
            using Process process = Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true })!;
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            if (!process.WaitForExit(Limit))
                process.Kill(entireProcessTree: true);
            return output.Result;
        }
        finally
        {
            File.Delete(file);
        }
    }

    [GeneratedRegex(@"seconds=(\S+) .*changes=(\d+) sum=(\d+)")]
    private static partial Regex Finding();
}
