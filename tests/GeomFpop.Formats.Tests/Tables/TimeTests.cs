using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class TimeTests
{
    [Theory]
    [InlineData("ts", "1700000000", "1700000060")]
    [InlineData("Unix Time", "1700000000000", "1700000060000")]
    [InlineData("epoch_us", "1.7e15", "1700000060000000")]
    public void Epoch_times_become_dates(string header, string first, string second)
    {
        SampleSeries series = Read.Text($"y,{header}\n2,{second}\n1,{first}\n").Series;

        Assert.Equal(Coordinates.DateTime, series.Coordinates);
        Assert.Equal([1.7e12, 1.7e12 + 60_000], series.Positions!);
        Assert.Equal([1, 2], Assert.Single(series.Values).ToArray());
    }

    [Theory]
    [InlineData("timestamp", null, 1000.0)]
    [InlineData("ts", "ts", 1000.0)]
    [InlineData("hertz", "hertz", null)]
    public void A_named_position_stays_a_number(string header, string? position, double? milliseconds)
    {
        SampleSeries series = Read.Text($"{header},y\n1700000000,1\n", new() { Position = position }).Series;

        Assert.Equal([1.7e9], series.Positions!);
        Assert.Equal(milliseconds, Clock.Milliseconds(series.Coordinates, series.Clock));
    }

    [Theory]
    [InlineData("epoch,loss\n1,0.9\n2,0.8\n", "epoch,loss")]
    [InlineData("bytes,y\n1700000000,1\n", "bytes,y")]
    [InlineData("ts\n1700000000\n", "ts")]
    [InlineData("date,ts,y\n2023-11-14,1700000000,1\n", "y")]
    public void Both_the_header_and_the_numbers_must_say_time(string text, string values) =>
        Assert.Equal(values, string.Join(',', Read.Text(text).Samples[0].Columns));

    [Fact]
    public void An_epoch_time_in_another_unit_names_its_line() =>
        Assert.Contains("line 3", Read.Text("ts,y\n1700000000,1\n1700000060000,2\n").Failure);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_time_keeps_its_offset_when_the_clocks_change(bool reversed)
    {
        string[] rows = ["2024-03-31T00:00+01:00", "2024-03-31T01:00+01:00", "2024-03-31T03:00+02:00", "2024-03-31T04:00+02:00"];
        SampleSeries series = Read.Text($"time,y\n{string.Join(",1\n", reversed ? Enumerable.Reverse(rows) : rows)},1\n").Series;

        Assert.Equal(rows.Select(row => row[^6..]), series.Positions!.Select(at => series.Clock!.OffsetAt(at).ToString()));
    }
}
