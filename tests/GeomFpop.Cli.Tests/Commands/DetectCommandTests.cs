using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests.Commands;

public sealed class DetectCommandTests : IDisposable
{
    private static readonly string Latency = Path.Join(Repository.Root, "samples", "latency.csv");

    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void The_bundled_log_has_two_steps_and_a_rise_in_spread()
    {
        ProgramRun run = here.Run("detect", Latency, "--format", "jsonl").Expect();

        Assert.Equal(["level", "level", "spread"], Texts(run, "what"));
        Assert.Equal(["2025-04-18T09:00:00+02:00", "2025-05-05T14:00:00+02:00"], Texts(run, "start")[..2]);
        Assert.Equal(
            [25, -15, 7], run.JsonLines.Select(row => row.GetProperty("size").GetDouble()), (a, b) => Math.Abs(a - b) < 1);
        Assert.Contains("chose levels with changing spread, after removing a season of 1d and clipping spikes", run.Error);
    }

    [Fact]
    public void A_spike_of_one_row_is_a_change_of_level()
    {
        ProgramRun run = here.Run(
            "detect", Latency, "--outliers", "keep", "--min-length", "1", "--period", "1d", "--format", "jsonl").Expect();

        Assert.Contains("--model meanvar", run.Error);
        Assert.Equal([168, 169], run.JsonLines.Take(2).Select(row => row.GetProperty("changepoint").GetInt32()));
        Assert.Equal(["level", "level"], Texts(run, "what")[..2]);
    }

    [Fact]
    public void It_is_segment_with_three_options_and_a_job_gives_the_same()
    {
        string[] options = [Latency, "--model", "auto", "--confidence", "0.95", "--list-changes", "--format", "table"];
        string detected = here.Run("detect", Latency, "--format", "table").Expect().Output;

        Assert.Equal(3, detected.Count(character => character == '┴'));
        Assert.Equal(detected, here.Run(["segment", .. options]).Expect().Output);
        Assert.Equal(detected, here.Run(["submit", .. options]).Expect().Output);
    }

    [Theory]
    [InlineData("latency.csv", "")]
    [InlineData("latency.csv", "--penalty 3bic --min-length 2d --outliers keep")]
    [InlineData("latency.csv", "--changes 5 --min-change 15%")]
    [InlineData("signal.csv", "")]
    [InlineData("counts.csv", "")]
    public void The_chosen_options_repeat_the_result(string sample, string given)
    {
        string[] command = ["segment", Path.Join(Repository.Root, "samples", sample), "--format", "jsonl", "--confidence", "0.9"];
        JsonElement auto = here.Run([.. command, "--model", "auto", .. Words(given)]).Expect().JsonLines[0];

        JsonElement again =
            here.Run([.. command, .. Words(auto.GetProperty("chosen_options").GetString()!)]).Expect().JsonLines[0];

        Assert.Equal(Fields(auto), Fields(again));

        static IEnumerable<string> Fields(JsonElement result) => result.EnumerateObject()
            .Where(field => !field.Name.StartsWith("chosen", StringComparison.Ordinal)).Select(field => field.ToString());
    }

    [Fact]
    public void No_change_is_an_answer()
    {
        Write("y", 100, row => $"{row * 37 % 11}.5");

        Assert.Equal("No change found.", here.Run("detect", "data.csv", "--format", "table").Expect().Lines[^1]);
        ProgramRun piped = here.Run("detect", "data.csv").Expect();
        Assert.StartsWith("sample\tstart\tearliest\tlatest", Assert.Single(piped.Lines));
        Assert.Contains("no change found", piped.Error);
    }

    [Theory]
    [InlineData("2", new[] { 50, 100 })]
    [InlineData("4", new[] { 100 })]
    [InlineData("5%", new[] { 100 })]
    [InlineData("25%", new int[0])]
    public void Small_changes_are_left_out(string least, int[] changes)
    {
        Write("y", 150, row => $"{(row < 50 ? 1000 : row < 100 ? 1003 : 1200) + (row * 37 % 11 / 10.0)}");

        ProgramRun run = here.Run("detect", "data.csv", "--min-change", least, "--period", "none", "--format", "jsonl").Expect();

        Assert.Equal(changes, run.JsonLines.Select(row => row.GetProperty("changepoint").GetInt32()));
    }

    [Fact]
    public void Small_steps_add_up_to_changes_that_reach_the_least()
    {
        Write("y", 640, row => $"{row / 10}");

        ProgramRun run =
            here.Run("segment", "data.csv", "--sigma", "0.01", "--min-change", "5", "--list-changes", "--format", "jsonl");

        Assert.InRange(run.Expect().JsonLines.Length, 5, 12);
        Assert.All(run.JsonLines, row => Assert.InRange(row.GetProperty("size").GetDouble(), 5, 10));
    }

    [Fact]
    public void Epoch_times_take_durations_and_give_dates_and_slopes_per_day()
    {
        Write("timestamp,y", 96, row => $"{1_700_006_400 + (3600 * row)},{Math.Max(0, row - 47.5)}");

        string[] options = ["--model", "trend", "--sigma", "0.01", "--format", "jsonl"];
        JsonElement change = Assert.Single(here.Run(["detect", "data.csv", .. options, "--min-length", "2d"]).Expect().JsonLines);

        Assert.Equal("2023-11-17T00:00:00", change.GetProperty("start").GetString());
        Assert.Equal(24, change.GetProperty("after").GetDouble(), 1e-6);
        Assert.Empty(here.Run(["detect", "data.csv", .. options, "--min-length", "49h"]).Expect().Lines);
    }

    [Fact]
    public void Only_the_table_for_people_shows_the_offset_of_a_segment()
    {
        here.Write("data.csv", "time,y\n2024-01-01T00:30+02:00,1\n");

        Assert.Contains("2024-01-01T00:30:00+02:00", here.Run("segment", "data.csv", "--format", "table").Expect().Output);
        Assert.Contains("\t2023-12-31T22:30:00\t", here.Run("segment", "data.csv").Expect().Output);
    }

    [Fact]
    public void A_period_can_be_found_under_a_given_model()
    {
        JsonElement result = here.Run("segment", Latency, "--period", "auto", "--format", "jsonl").Expect().JsonLines[0];

        Assert.Equal("--period 1d", result.GetProperty("chosen_options").GetString());
    }

    [Theory]
    [InlineData("--period 1d", "--position")]
    [InlineData("--min-length 2h", "--position")]
    [InlineData("--period 40", "shorter than 3 periods")]
    [InlineData("--period 1", "fewer than two rows")]
    [InlineData("--period 3m", "90min")]
    [InlineData("--min-change -1", "5%")]
    [InlineData("--sigma 1", "--model is auto")]
    [InlineData("--noise hall", "Leave --noise out")]
    [InlineData("--method fpop", "does not suit --model auto")]
    [InlineData("--model auto,trend", "Give it alone")]
    [InlineData("--model poisson --period 5", "negative values")]
    [InlineData("--format seg", "--list-changes")]
    public void An_option_that_does_not_suit_is_refused_with_its_cure(string options, string cure)
    {
        Write("y", 100, row => $"{row % 7}");

        Assert.Contains(cure, here.Run(["detect", "data.csv", .. Words(options)]).Expect(2).Error);
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string[] Texts(ProgramRun run, string name) =>
        [.. run.JsonLines.Select(row => row.GetProperty(name).ToString())];

    private void Write(string header, int rows, Func<int, string> line) =>
        here.Write("data.csv", string.Join('\n', [header, .. Enumerable.Range(0, rows).Select(line), ""]));
}
