using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using GeomFpop.Formats.Inputs;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Tests.Harness;

/// <summary>Makes tables with known segments, draws them in this process as <c>segment</c> would, and reads reports.</summary>
internal static partial class TestReports
{
    // These sample names would run a script if a page ever read them as markup.
    public const string MarkupName = "<img src=x onerror=alert(1)>";
    public const string ScriptEndingName = "</script><script>alert(2)</script>";

    /// <summary>A CSV file with a header, and a line for each row from 1.</summary>
    public static string Csv(string header, int rows, Func<int, string> line) =>
        $"{header}\n{string.Concat(Enumerable.Range(1, rows).Select(row => line(row) + "\n"))}";

    /// <summary>Noise of ±0.1, whose mean over an even number of rows is 0.</summary>
    public static double Noise(int row) => row % 2 == 0 ? 0.1 : -0.1;

    /// <summary>
    /// Three samples on two chromosomes of 100 rows. On the first chromosome, "plain" steps from 0 to 1 after row 40, and the
    /// second sample is at 0, then 2 after row 40, then 1.5 after row 80. On the second chromosome, the third sample is at -1.
    /// </summary>
    public static string CohortCsv() => Csv("sample,chromosome,position,ratio", 600, line =>
    {
        int sample = (line - 1) / 200;
        int chromosome = 1 + ((line - 1) / 100 % 2);
        int row = 1 + ((line - 1) % 100);
        double level = (sample, chromosome, row) switch
        {
            (0, 1, > 40) => 1,
            (1, 1, > 80) => 1.5,
            (1, 1, > 40) => 2,
            (2, 2, _) => -1,
            _ => 0,
        };
        return $"{new[] { "plain", MarkupName, ScriptEndingName }[sample]},{chromosome},{row},{level + Noise(row):0.0}";
    });

    /// <summary>A line over 80 days. It climbs from 0 by 0.1 a day, and from the 41st day falls from 8 by 0.2 a day.</summary>
    public static string TrendCsv() => Csv("date,y", 80, row =>
        $"{new DateOnly(2024, 1, 1).AddDays(row - 1):yyyy-MM-dd},"
        + $"{(row <= 40 ? 0.1 * (row - 1) : 8 - (0.2 * (row - 41))) + LevelNoise(row):0.0}");

    /// <summary>A hundred rows around 0, whose sd steps from 1 to 3 after row 60.</summary>
    public static string SpreadCsv() => Csv("y", 100, row => $"{(row <= 60 ? 10 : 30) * Noise(row):0}");

    /// <summary>
    /// Rows without noise, where y is x plus half the y before it, and then after row 40 is 10 - x. Row 60 lacks its x.
    /// </summary>
    public static (string Csv, double[] Y) RegressionCsv(int rows = 80)
    {
        double[] y = new double[rows + 1];
        for (int row = 1; row <= rows; row++)
            y[row] = row <= 40 ? X(row) + (y[row - 1] / 2) : 10 - X(row);
        return (Csv("y,a", rows, row => $"{y[row]:R},{(row == 60 ? "NA" : X(row))}"), y[1..]);

        static double X(int row) => Math.Round(2 * Math.Sin(row / 3.0) + Math.Sin(row / 7.0), 3);
    }

    /// <summary>A proportion of 0.2, and of 0.7 after row 20, among 10, 20 or 30 trials. Row 5 has none.</summary>
    public static string BinomialCsv() => Csv("won,played", 40, row =>
    {
        int tens = row == 5 ? 0 : 1 + (row % 3);
        return $"{tens * (row <= 20 ? 2 : 7)},{10 * tens}";
    });

    /// <returns>What the user would be told.</returns>
    public static List<string> DrawPictures(
        string table, AnalysisSpec spec, PictureSpec pictures, IReadOnlyList<Label>? labels = null)
    {
        var analysis = new Analysis(spec) { KeepsRows = true };
        InputSource[] inputs = [InputSource.FromBytes("data.csv", Encoding.UTF8.GetBytes(table))];
        using var timeLimit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using Tuner? tuner = labels is null ? null : new Tuner(analysis, labels);
        using var sink = new PictureSink(analysis, pictures, tuner, labels);
        List<string> messages = [];
        var aggregator = new Aggregator(analysis, ["data.csv"], sink, messages.Add);
        new LocalRun(analysis, inputs, new LocalLimits(Threads: 1, MemoryBytes: 1L << 30), timeLimit.Token).Run(aggregator);
        aggregator.Complete();
        sink.Draw(RunFacts.Of(inputs, DateTimeOffset.UtcNow), messages.Add, timeLimit.Token);
        return messages;
    }

    public static PictureSpec ReportSpec(string path, string? samples = null) =>
        new(path, null, samples, null, CallRules.Default);

    /// <summary>The blocks of one kind in a written report.</summary>
    public static JsonElement[] Blocks(string path, string kind) =>
    [
        .. from section in JsonSerializer.Deserialize<JsonElement>(DataText(path, "page"))
               .GetProperty("sections").EnumerateArray()
           from block in section.GetProperty("blocks").EnumerateArray()
           where block.GetProperty("kind").GetString() == kind
           select block,
    ];

    /// <summary>The text of a report's element "page" or "packs".</summary>
    public static string DataText(string path, string id) =>
        DataElement().Matches(File.ReadAllText(path)).Single(match => match.Groups[1].Value == id).Groups[2].Value;

    /// <summary>Noise of ±0.1, which has no mean and no slope over four rows.</summary>
    private static double LevelNoise(int row) => row % 4 < 2 ? 0.1 : -0.1;

    [GeneratedRegex("""<script type="[^"]+" id="(\w+)">([^<]*)</script>""")]
    private static partial Regex DataElement();
}
