using GeomFpop.Reports.Tests.Harness;
using PuppeteerSharp;

namespace GeomFpop.Benchmarks.Commands;

/// <summary>Measures a large cohort's report: its size, and the times to write and to open it. It needs Chromium.</summary>
internal sealed class ReportBenchmarks(Bench bench)
{
    public void Cohort()
    {
        string cohort = bench.Input("report-cohort", "--profiles 2000 --rows 4000 --waves 0.5 --outliers 0.01");
        (string Name, string Options)[] cases =
            [("preset", " --preset copy-number"), ("default penalty", ""), ("10 penalties", " --penalty 1bic..20bic:10")];
        foreach ((string name, string options) in cases)
        {
            string command = $"segment {cohort}{options} --summary --output report-cohort.tsv";
            Trial[] writing = bench.MedianRuns(() => bench.Run(command), () => bench.Run($"{command} --report report.html"));
            double megabytes = new FileInfo(bench.PathOf("report.html")).Length / 1e6;
            Bench.PrintRow($"2,000 x 4,000, {name}, with --report", writing[1],
                $"{writing[0].Seconds:F2} s without; {megabytes:F1} MB {Bench.Target(megabytes < 25, "25 MB")}");
            Trial opening = bench.MedianRuns(() => OpenAsync(bench.PathOf("report.html")).GetAwaiter().GetResult())[0];
            string target = Bench.Target(opening.Seconds < 3, "3 s");
            Console.WriteLine($"| opening it | {opening.Seconds:F2} | | {target} {opening.Output} |");
        }
    }

    /// <summary>The page's own time from its request to its first full frame, in a browser that has just started.</summary>
    private static async Task<Trial> OpenAsync(string path)
    {
        await using IBrowser browser = await Chromium.StartAsync();
        IPage page = await browser.NewPageAsync();
        double milliseconds = await Chromium.OpenAsync(page, path);
        string leftOut = await page.EvaluateExpressionAsync<string>("document.querySelector('.note')?.textContent ?? ''");
        return new Trial(milliseconds / 1000, PeakBytes: 0, leftOut);
    }
}
