using System.Text.Json;
using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Tests.Support;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Pipeline.Tests.Solving;

public class SampleSolverTests
{
    [Fact]
    public void A_negative_count_fails_its_chromosome_alone_and_is_named_by_its_line()
    {
        var run = InMemoryRun.Of(new() { Model = "poisson" }, "chr,pos,depth\n1,1,3\n2,9,-2\n2,1,4\n1,2,5\n");

        Assert.Equal(ExitCode.Partial, run.ExitCode);
        Assert.StartsWith("error: data.csv, line 3, column 'depth': the count -2 is negative", Assert.Single(run.Errors));
        Assert.Equal("1", Assert.Single(run.Results).GetProperty("chromosome").GetString());
    }

    [Fact]
    public void Only_the_owner_of_a_sample_clips_it_in_place_and_gets_the_same_result()
    {
        string text = "y\n"
            + string.Concat(Enumerable.Range(0, 200).Select(i => $"{(i % 50 is 7 or 8 ? 90 : i % 3 + i / 100 * 5)}\n"));
        var analysis = new Analysis(new() { Outliers = "clip" });
        (double Cost, double Largest) Solve(bool ownsValues)
        {
            Sample sample = SampleReader.Read(InMemoryRun.Input("data.csv", text), new()).Single();
            Outcome outcome = new SampleSolver(analysis, sample, ownsValues).Open(0, analysis.Settings)
                .Solve(analysis.Settings[0], progress: null, CancellationToken.None);
            return (outcome.Results[0].Cost, sample.Series[0].Values[0].ToArray().Max());
        }

        Assert.Equal(90, Solve(ownsValues: false).Largest);
        Assert.InRange(Solve(ownsValues: true).Largest, 0, 50);
        Assert.Equal(Solve(ownsValues: false).Cost, Solve(ownsValues: true).Cost);
    }

    [Fact]
    public void A_negative_weight_is_named_by_its_line_and_column()
    {
        var run = InMemoryRun.Of(new() { Read = new() { Weights = "w" } }, "y,w\n1,1\n2,-1\n");

        Assert.Equal(ExitCode.Usage, run.ExitCode);
        Assert.Contains("data.csv, line 3, column 'w'", Assert.Single(run.Errors));
    }

    [Fact]
    public void A_value_that_the_engine_refuses_fails_its_chromosome_alone()
    {
        var run = InMemoryRun.Of(new(), "chr,y\n1,0\n1,1\n1,0\n2,1\n2,1e300\n2,0\n");

        Assert.Contains("data.csv, line 6, column 'y'", Assert.Single(run.Errors));
        Assert.Equal("1", Assert.Single(run.Results).GetProperty("chromosome").GetString());
    }

    [Fact]
    public void A_list_of_the_wrong_length_is_reported_once_with_the_columns()
    {
        var run = InMemoryRun.Of(new() { Sigma = "1,2,3", Penalty = "1,2" }, "chr,a,b\n1,0,0\n2,1,1\n");
        Assert.Contains("data.csv: --sigma has 3 values for 2 columns (a, b)", Assert.Single(run.Errors));
    }

    [Fact]
    public void Fractional_counts_get_one_warning_for_the_whole_run()
    {
        var run = InMemoryRun.Of(new() { Model = "poisson" }, "chr,y\n1,1\n1,2.5\n1,0.5\n2,1.5\n");

        Assert.Equal(ExitCode.Done, run.ExitCode);
        Assert.Contains("line 3, column 'y': some counts are not whole numbers", Assert.Single(run.Warnings));
    }

    [Fact]
    public void A_series_shorter_than_the_minimum_length_is_one_segment_with_a_warning()
    {
        var run = InMemoryRun.Of(new() { MinLength = "5", Sigma = "1" }, "y\n0\n0\n90\n90\n");

        Assert.Empty(InMemoryRun.ChangePoints(Assert.Single(run.Results)));
        Assert.Contains("--min-length 5", Assert.Single(run.Warnings));
    }

    [Fact]
    public void A_series_too_short_for_its_changes_fails_alone_and_says_why()
    {
        var run = InMemoryRun.Of(new() { Changes = "2" }, "chr,y\n1,0\n1,5\n2,0\n2,0\n2,7\n2,3\n");

        Assert.Equal(ExitCode.Partial, run.ExitCode);
        Assert.Matches("chromosome '1': .*2 changes", Assert.Single(run.Errors));
        Assert.Equal([2, 3], InMemoryRun.ChangePoints(Assert.Single(run.Results)));
    }

    [Fact]
    public void Noise_is_pooled_over_a_samples_chromosomes_and_never_across_samples()
    {
        // Sample a's differences are 1, -1, 3, -3, so their MAD is 2; sample b's are ten times those.
        var run = InMemoryRun.Of(new(),
            "sample,chr,y\na,1,0\na,1,1\na,1,0\na,2,50\na,2,53\na,2,50\nb,1,0\nb,1,10\nb,1,0\nb,1,30\nb,1,0\n");

        double[] sigma = [.. run.Results.Select(result => result.GetProperty("sigma")[0].GetDouble() / 1.4826 * Math.Sqrt(2))];
        Assert.Equal([2, 2, 20], sigma.Select(value => Math.Round(value, 3)));
    }

    [Fact]
    public void Clipping_removes_a_lone_spike_and_keeps_a_step()
    {
        double[] values = [.. new Signal { Rows = 200, Segments = 2, Jump = 6 }.Column(0)];
        values[40] = 30;
        string text = "y\n" + string.Join('\n', values);

        Assert.Equal([40, 41, 100], InMemoryRun.ChangePoints(InMemoryRun.Of(new(), text).Results[0]));
        Assert.Equal([100], InMemoryRun.ChangePoints(InMemoryRun.Of(new() { Outliers = "clip" }, text).Results[0]));
    }

    [Fact]
    public void Fpop_on_two_columns_fails_when_named_and_is_left_out_of_all()
    {
        const string Text = "a,b\n0,0\n1,1\n5,5\n";
        Assert.Contains("--method fpop takes one column", Assert.Single(InMemoryRun.Of(new() { Method = "fpop" }, Text).Errors));

        var all = InMemoryRun.Of(new() { Method = "all" }, Text);
        Assert.Equal((ExitCode.Done, 21), (all.ExitCode, all.Results.Length));
    }

    [Fact]
    public void Statistics_appear_only_when_asked_for()
    {
        Assert.False(InMemoryRun.Of(new(), "y\n1\n2\n").Results[0].TryGetProperty("seconds", out _));
        JsonElement measured = InMemoryRun.Of(new() { Stats = true, Method = "op" }, "y\n1\n2\n").Results[0];
        Assert.True(measured.GetProperty("seconds").GetDouble() > 0 && measured.GetProperty("candidates").GetInt32() > 0);
    }

    [Fact]
    public void An_outcome_is_stored_as_the_same_bytes_whatever_it_was_solved_with_and_reads_back_whole()
    {
        var analysis = new Analysis(new() { Penalty = "bic,3..9", Method = "geomfpop" });
        Sample sample = SampleReader.Read(InMemoryRun.Input(new Signal { Rows = 300, Columns = 2, Segments = 3 }), analysis.Read)
            .Single();
        Outcome[] together = new SampleSolver(analysis, sample).Solve(0, analysis.Settings, null, default);

        for (int i = 0; i < together.Length; i++)
        {
            byte[] alone = Bytes(new SampleSolver(analysis, sample).Solve(0, [analysis.Settings[i]], null, default)[0]);
            Assert.Equal(Bytes(together[i]), alone);
            Assert.Equal(alone, Bytes(Outcome.Read(new BinaryReader(new MemoryStream(alone)))));
        }

        static byte[] Bytes(Outcome outcome)
        {
            using var stream = new MemoryStream();
            outcome.Write(new BinaryWriter(stream));
            return stream.ToArray();
        }
    }
}
