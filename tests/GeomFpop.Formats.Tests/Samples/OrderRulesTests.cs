using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Samples;

public class OrderRulesTests
{
    private const int Rows = 48;

    private static readonly int[] InOrder = [.. Enumerable.Range(0, Rows)];

    private static readonly Dictionary<string, Func<int, string>> Clocks = new()
    {
        ["set back"] = i => $"{new DateTime(2024, 10, 27).AddMinutes(5 * (i < 30 ? i : i - 12)):s}",
        ["set back between ticks"] = i => $"{new DateTime(2024, 10, 27).AddMinutes((7 * i) - (i < 30 ? 0 : 60)):s}",
        ["restarted"] = i => $"{1000 * (i % 30)}",
        ["restarted between ticks"] = i => $"{(1000 * (i % 24)) + (i / 24 * 500)}",
        ["reset to its first day"] = i => $"{new DateTime(i < 30 ? 2024 : 2000, 1, 1).AddHours(i):s}",
        ["without AM and PM"] = i => $"2024-03-0{1 + (i / 24)} {((i + 11) % 12) + 1:00}:00",
        ["past midnight"] = i => $"{((i / 2) + 20) % 24:00}:{i % 2 * 30:00}",
        ["ddmmyy"] = i => $"{new DateTime(2023, 1, 10).AddDays(i):ddMMyy}",
        ["measured"] = i => $"{i * 37 % 101 * 1.37:F2}",
    };

    public static TheoryData<string> ClockNames => [.. Clocks.Keys];

    [Theory]
    [MemberData(nameof(ClockNames))]
    public void A_clock_that_goes_back_keeps_the_files_order_with_a_warning(string clock)
    {
        string text = Table(InOrder, Clocks[clock]);
        Read read = Read.Text(text);
        Assert.Equal(InOrder, Values(read));
        Assert.Matches(@"^'time' goes back at line \d+, .*--order position", Assert.Single(read.Warnings));

        Assert.Empty(Read.Text(text, new() { Order = Order.File }).Remarks);
        Assert.True(RowOrder.IsSorted(Read.Text(text, new() { Order = Order.Position }).Series.Positions));
    }

    [Fact]
    public void The_warning_names_the_line_and_both_times() => Assert.Contains(
        "at line 32, from 2024-10-27T02:25:00 to 2024-10-27T01:30:00", Read.Text(Table(InOrder, Clocks["set back"])).Remarks);

    [Fact]
    public void A_newest_first_log_is_turned_round_even_if_its_clock_was_set_back()
    {
        Read read = Read.Text(Table(InOrder.Reverse(), Clocks["set back"]));
        Assert.Equal(InOrder, Values(read));
        Assert.Contains("reversed, and not sorted", Assert.Single(read.Warnings));
    }

    [Fact]
    public void An_order_that_plainly_means_nothing_is_sorted()
    {
        int[] shuffled = [.. InOrder];
        new Random(1).Shuffle(shuffled);
        string[] tables =
        [
            Table(InOrder.Reverse(), i => $"{i * i / 7.0}"),
            Table(shuffled, i => $"{i * i}"),
            Table(shuffled, i => $"{i / 10.0}"),
            Table(shuffled, i => $"{new DateTime(2024, 1, 1).AddSeconds(i * i):s}"),
            Table(InOrder.OrderBy(i => $"{i}"), i => $"{i}"),
            Table([.. InOrder[20..], .. InOrder[..20]], i => $"{new DateTime(2020, 1, 1).AddMonths(i):yyyy-MM}"),
            "chr,pos,y\n" + string.Concat(InOrder[20..].Concat(InOrder[..20]).Select(i => $"1,{i * i},{i}\n")),
        ];
        Assert.All(tables, table =>
        {
            Read read = Read.Text(table);
            Assert.Equal(InOrder, Values(read));
            Assert.Empty(read.Warnings);
        });
    }

    [Fact]
    public void Unwinding_gives_the_time_that_passed()
    {
        SampleSeries series = Read.Text(Table(InOrder, Clocks["set back"])).Series;
        Assert.Equal(InOrder.Select(i => series.Positions![0] + (i * 300_000.0)), series.Unwound().Positions!);
    }

    [Fact]
    public void Rows_that_go_back_cannot_be_joined()
    {
        string text = Table(InOrder, Clocks["restarted"]);
        Assert.Contains("--order position", Assert.Throws<InputException>(() => Read.Join(("a", text), ("b", text))).Message);
    }

    private static string Table(IEnumerable<int> order, Func<int, string> time) =>
        "time,y\n" + string.Concat(order.Select(i => $"{time(i)},{i}\n"));

    private static int[] Values(Read read) => Array.ConvertAll(read.Series.Values[0].ToArray(), value => (int)value);
}
