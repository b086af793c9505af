using System.Text;
using System.Text.Json;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;
using GeomFpop.Tests.Support;

namespace GeomFpop.Formats.Tests.Output;

public class ResultWriterTests
{
    private const string SegHeader = "ID\tchrom\tloc.start\tloc.end\tnum.mark\tseg.mean\n";

    [Theory]
    [InlineData("chr1\t0\t100\t1\nchr1\t100\t200\t2\n", 1, 100, 101, 200)]
    [InlineData("chr1\t0\t150\t1\nchr1\t100\t200\t2\n", 1, 100, 101, 200)]
    [InlineData("fixedStep chrom=chr1 start=1 step=100 span=100\n1\n2\n", 1, 100, 101, 200)]
    [InlineData("chr,start,end,y\nchr1,1,100,1\nchr1,100,200,2\n", 1, 99, 100, 200)]
    [InlineData("chr,pos,y\nchr1,1e+05,1\nchr1,3e+09,2\n", 100_000, 100_000, 3_000_000_000, 3_000_000_000)]
    [InlineData("chrom,chromStart,y\nchr1,0,1\nchr1,9,2\n", 1, 1, 10, 10)]
    [InlineData("chr,pos,y\nchr1,7,1\nchr1,7,2\n", 7, 7, 8, 8)]
    public void Seg_and_BED_have_their_own_coordinates_and_never_overlap(string input, long start, long end, long next, long last)
    {
        SeriesResult result = EachRowASegment(input);
        Assert.Equal(
            $"{SegHeader}f\tchr1\t{start}\t{end}\t1\t1\nf\tchr1\t{next}\t{last}\t1\t2\n", Text(OutputFormat.Seg, result));
        Assert.Equal($"chr1\t{start - 1}\t{end}\tf\t1\nchr1\t{next - 1}\t{last}\tf\t2\n", Text(OutputFormat.Bed, result));
    }

    [Theory]
    [InlineData("1.1", "1.2", true)]
    [InlineData("1.1", "2.2", false)]
    public void Segments_that_rounding_moves_are_warned_of(string first, string second, bool warned)
    {
        using var writer = ResultWriter.Create(Stream.Null, OutputFormat.Seg);
        writer.Write(EachRowASegment($"chr,pos,y\n1,{first},1\n1,{second},2\n"));
        writer.Complete();
        Assert.Equal(warned, writer.Warning is not null);
    }

    [Fact]
    public void Intervals_that_seg_cannot_hold_are_warned_of()
    {
        using var writer = ResultWriter.Create(Stream.Null, OutputFormat.Seg);
        writer.Write(EachRowASegment("y\n1\n") with { Confidence = 0.9 });
        writer.Complete();
        Assert.Contains("--confidence", writer.Warning);
    }

    [Fact]
    public void A_joint_segmentation_has_an_ID_for_each_column() => Assert.Equal(
        $"{SegHeader}f:a\t1\t5\t5\t1\t1\nf:b\t1\t5\t5\t1\t2\n",
            Text(OutputFormat.Seg, EachRowASegment("chr,pos,a,b\n1,5,1,2\n")));

    [Fact]
    public void Seg_refuses_dates_and_sweeps()
    {
        SeriesResult result = EachRowASegment("y\n1\n");
        Assert.Throws<OutputException>(() => Text(OutputFormat.Seg, result, result));
        Assert.Throws<OutputException>(() => Text(OutputFormat.Seg, EachRowASegment("date,y\n2024-01-01,1\n")));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-2", "-2")]
    [InlineData("a;=b", "\"a;=b\"")]
    [InlineData("a\"b", "\"a\"\"b\"")]
    public void Names_cannot_run_as_formulas(string name, string cell) =>
        Assert.EndsWith(
            $"\n{cell},1,1,1,1,1,-0.5,\n", Text(OutputFormat.Csv, EachRowASegment("y\n-0.5\n") with { Sample = name }));

    [Fact]
    public void A_cell_that_only_equals_the_one_above_is_written_as_itself()
    {
        using var stream = new MemoryStream();
        using var table = TableWriter.Create(stream, OutputFormat.Csv, ["a", "b"]);
        table.Write(0.0, "b");
        table.Write(-0.0, double.NaN);
        table.Write(-0.0, false);
        table.Write(0, 0);
        table.Complete();
        Assert.Equal("a,b\n0,b\n-0,\n-0,false\n0,0\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Fact]
    public void Json_keeps_any_name_and_every_digit()
    {
        const string Name = "=\"a\\\"\n\u001b\u2028é";
        var json = JsonElement.Parse(
            Text(OutputFormat.Jsonl, EachRowASegment("y\n0.30000000000000004\n2\n") with { Sample = Name }));
        Assert.Equal(Name, json.GetProperty("sample").GetString());
        Assert.Equal(JsonValueKind.Null, json.GetProperty("chromosome").ValueKind);
        Assert.Equal("[1]", json.GetProperty("changepoints").GetRawText());
        Assert.Contains("0.30000000000000004", json.GetProperty("segments")[0].GetRawText());
    }

    [Fact]
    public void Inputs_with_other_columns_share_one_header() => Assert.Equal(
        "sample,start,end,first_row,last_row,count,mean_a,mean_b,mean_c,gain\nf,1,1,1,1,1,1,2,,\nf,1,1,1,1,1,,,3,\n",
        Text(OutputFormat.Csv, EachRowASegment("a,b\n1,2\n"), EachRowASegment("c\n3\n")));

    [Theory]
    [InlineData("sample,pos,y\n=s,1,0.1\n=s,2.5,NA\n", "=s @1,2.5 ..1,2.5 mean=0.1,NaN")]
    [InlineData("date,y\n2024-01-31,1\n2024-02-01,2\n", "f @2024-01-31,2024-02-01 ..2024-01-31,2024-02-01 mean=1,2")]
    [InlineData("date,y\n2024-01-31 10:00:00.25,1\n", "f @2024-01-31T10:00:00.25 ..2024-01-31T10:00:00.25 mean=1")]
    public void Parquet_reads_back(string input, string expected) =>
        Assert.Equal(expected, Read.Bytes(Bytes(OutputFormat.Parquet, EachRowASegment(input)), new() { Values = "mean" }).Dump);

    [Fact]
    public void Json_has_an_object_of_parameters_for_each_column()
    {
        SeriesResult result = WithParameters(
            "a,b,c\n1,2,3\n", new(0, "intercept", null), new(0, "coefficients", "x"), new(0, "coefficients", "lag 1"),
            new(2, "sd", null));

        string json = Text(OutputFormat.Jsonl, result with { SigmaFloor = [double.NaN, double.NaN, 0.5] });

        Assert.Contains("""
            "sigma_floor":[null,null,0.5],"covariates":["x","lag 1"],
            """, json);
        Assert.Contains("""
            "means":[1,2,3],"parameters":[{"intercept":10,"coefficients":[11,12]},{},{"sd":13}]}
            """, json);
    }

    [Fact]
    public void A_table_has_a_last_column_for_each_parameter_of_any_input()
    {
        SeriesResult first = WithParameters("a\n1\n", new(0, "coefficients", "x"), new(0, "coefficients", "lag 1"));
        SeriesResult second = WithParameters("b\n1\n", new(0, "coefficients", "lag_1"), new(0, "coefficients", "x"));
        SeriesResult pair = WithParameters(
            "b,a\n1,2\n", new(0, "sd", null), new(0, "correlations", "a"), new(1, "sd", null), new(1, "correlations", "b"),
            new(1, "correlations", "a"));

        Assert.Equal(
            ["coefficient_x,coefficient_lag_1,coefficient_lag_1_2", "10,11,", "11,,10"], AfterGain(first, second));
        Assert.Equal(
            ["coefficient_a_x,coefficient_a_lag_1,sd_b,correlation_b_a,sd_a", "10,11,,,", ",,10,11,12"], AfterGain(first, pair));
    }

    [Theory]
    [InlineData("2024-01-31", "864000000,day")]
    [InlineData("2024-01-31 10:00", "864000000,day")]
    [InlineData("10:00:05", "10000,second")]
    [InlineData("1700000000", "10")]
    public void A_slope_against_time_is_written_per_day_or_per_second(string position, string cells)
    {
        SeriesResult result = WithParameters($"time,y\n{position},1\n", new ParameterName(0, "slope", null));
        var json = JsonElement.Parse(Text(OutputFormat.Jsonl, result));

        Assert.Equal(cells, AfterGain(result)[1]);
        string slope = json.GetProperty("segments")[0].GetProperty("parameters")[0].GetProperty("slope").GetRawText();
        Assert.Equal(cells, json.TryGetProperty("slope_unit", out JsonElement unit) ? $"{slope},{unit}" : slope);
    }

    [Fact]
    public void An_interval_is_written_as_change_points_rows_and_positions()
    {
        SeriesResult result = EachRowASegment("date,y\n1970-01-02,1\n1970-01-03,2\n");
        var interval = new ChangeInterval(1, 4, TimeSpan.MillisecondsPerDay * 2, TimeSpan.MillisecondsPerDay * 9);
        result =
            result with { Confidence = 0.9, Segments = [result.Segments[0], result.Segments[1] with { Interval = interval }] };

        Assert.Equal(
            ["start_earliest,start_latest,first_row_earliest,first_row_latest", ",,,", "1970-01-03,1970-01-10,2,5"],
            AfterGain(result));
        string json = Text(OutputFormat.Jsonl, result);
        Assert.Contains("\"changepoints\":[1],\"confidence\":0.9,\"intervals\":[[1,4]],", json);
        Assert.Contains("\"start_earliest\":\"1970-01-03\",\"start_latest\":\"1970-01-10\"}", json);
    }

    [Fact]
    public void A_summary_has_no_columns_for_parameters_or_intervals()
    {
        var stream = new MemoryStream();
        using var writer = ResultWriter.Create(stream, OutputFormat.Csv, summary: true);
        writer.Write(WithParameters("y\n1\n", new ParameterName(0, "sd", null)) with { Confidence = 0.9 });
        writer.Complete();

        Assert.Equal("sample,n,method,penalty,changes,cost\nf,1,op,,0,0\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Fact]
    public void Seg_holds_a_level_or_a_proportion_in_place_of_the_mean() => Assert.Equal(
        $"{SegHeader}f:a\t1\t5\t5\t1\t10\nf:b\t1\t5\t5\t1\t2\nf:c\t1\t5\t5\t1\t12\n",
        Text(OutputFormat.Seg, WithParameters(
            "chr,pos,a,b,c\n1,5,1,2,3\n", new(0, "level", null), new(1, "rate", null), new(2, "proportion", null))));

    [Fact]
    public void A_file_appears_whole_or_not_at_all()
    {
        using var folder = new ScratchFolder();
        string path = folder["out.tsv.gz"];
        File.WriteAllText(path, "old");
        foreach (bool commit in (bool[])[false, true])
        {
            using var file = OutputFile.Create(path);
            file.Stream.Write("y\n1\n"u8);
            Assert.Equal("old", File.ReadAllText(path));
            if (commit)
                file.Commit();
        }

        Assert.Equal([path], Directory.GetFiles(folder.Root));
        Assert.Equal("f y=1", Read.Bytes(File.ReadAllBytes(path)).Dump);
        Assert.Contains(
            "folder does not exist", Assert.Throws<OutputException>(() => OutputFile.Create(folder["no/out"])).Message);
    }

    /// <summary>The parameters have the values 10, 11 and so on.</summary>
    private static SeriesResult WithParameters(string oneRow, params ParameterName[] names)
    {
        SeriesResult result = EachRowASegment(oneRow);
        double[] values = [.. names.Select((_, i) => 10.0 + i)];
        return result with { Parameters = names, Segments = [result.Segments[0] with { Parameters = values }] };
    }

    /// <summary>Each line of the CSV, from the column after the gain on.</summary>
    private static string[] AfterGain(params SeriesResult[] results)
    {
        string[][] lines = [.. Text(OutputFormat.Csv, results).TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        int first = Array.IndexOf(lines[0], "gain") + 1;
        return [.. lines.Select(cells => string.Join(',', cells[first..]))];
    }

    private static SeriesResult EachRowASegment(string input)
    {
        Sample sample = Read.Text(input).Samples[0];
        SampleSeries series = sample.Series[0];
        return new()
        {
            Sample = sample.Name,
            Chromosome = series.Chromosome,
            Columns = sample.Columns,
            Coordinates = series.Coordinates,
            Model = "gaussian",
            Method = "op",
            Sigma = [.. sample.Columns.Select(_ => 1.0)],
            Cost = 0,
            Segments = [.. Enumerable.Range(0, series.Length).Select(Segment)],
        };

        SegmentResult Segment(int row)
        {
            (double start, double end) = series.Extent(row, row + 1);
            return new(row, row + 1, start, end, 1, [.. series.Values.Select(column => column.Span[row])], Gain: null);
        }
    }

    private static string Text(OutputFormat format, params SeriesResult[] results) =>
        Encoding.UTF8.GetString(Bytes(format, results));

    private static byte[] Bytes(OutputFormat format, params SeriesResult[] results)
    {
        var stream = new MemoryStream();
        using var writer = ResultWriter.Create(stream, format);
        Array.ForEach(results, writer.Write);
        writer.Complete();
        return stream.ToArray();
    }
}
