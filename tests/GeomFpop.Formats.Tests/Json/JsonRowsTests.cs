using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Json;

public class JsonRowsTests
{
    [Theory]
    [InlineData("{\"time\":1,\"y\":1.234}\n{\"y\":null,\"time\":2}\n{\"time\":3}\n", "f @1,2,3 y=1.234,NaN,NaN")]
    [InlineData("\ufeff[\n  {\n    \"date\": \"2024-01-31\", \"y\": 1e2\n  },\n  {\"date\": \"2024-02-01\", \"y\": \"2\"}\n]",
        "f @2024-01-31,2024-02-01 y=100,2")]
    [InlineData("{\"sample\":\"a\\\"}\\u00e9\",\"y\":NaN}\n{\"sample\":\"a\\\"}\\u00e9\",\"y\":2}", "a\"}\u00e9 y=NaN,2")]
    [InlineData("{\"m\":{\"y\":1},\"tags\":[1,{\"a\":2}],\"ok\":true}\n{\"m\":{\"y\":5,\"z\":3}}\n", "f m.y=1,5 m.z=NaN,3")]
    public void Records_are_rows(string text, string expected)
    {
        Assert.Equal(expected, Read.Text(text).Dump);
        Assert.Equal(expected, Read.Bytes(Read.Gzip(text), name: "f.jsonl.gz").Dump);
    }

    [Fact]
    public void A_key_that_comes_late_is_a_column_too() =>
        Assert.Equal(["y", "z"], Read.Text(Read.Lines(500, i => i < 499 ? "{\"y\":1}" : "{\"y\":1,\"z\":2}")).Samples[0].Columns);

    [Theory]
    [InlineData("{\"y\":1}\n{\"y\":-Infinity}\n", "line 2, column 'y': '-Infinity' is infinite")]
    [InlineData("{\"y\":1}\n{\"y\":1e999}\n", "line 2, column 'y': '1e999' is infinite")]
    public void A_bad_cell_names_its_line(string text, string message) => Assert.Contains(message, Read.Text(text).Failure);

    [Theory]
    [InlineData("{\"y\":{\"0\":1,\"1\":2}}", "orient='records'")]
    [InlineData("{\"data\":[{\"y\":1},{\"y\":2}]}", "one object that holds all the data")]
    [InlineData("[1, 2, 3]", "line 1: the JSON has something other than a record")]
    [InlineData("[{\"y\":1},\n{\"y\":2}", "line 2: the JSON ends before its brackets close")]
    [InlineData("{\"y\":1}\n{\"y\":2", "line 2: the JSON ends before")]
    [InlineData("{\"y\":1}\n{\"y\":\n2 3}", "line 3: the JSON is not valid")]
    [InlineData("{\"y\":1,\"y\":2}", "the key 'y' twice")]
    [InlineData("{\"changepoints\":[],\"cost\":1}\n{\"changepoints\":[],\"cost\":2}\n", "a result and not an input")]
    public void Other_JSON_is_refused(string text, string message) => Assert.Contains(message, Read.Refusal(text));

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Assert.Contains("longer than 16 MiB", Read.Refusal("{\"y\":\"" + new string('x', Limits.LineBytes)));
        Assert.Contains("more than 100,000 keys", Read.Refusal(Read.Lines(Limits.Columns + 1, i => $"{{\"k{i}\":1}}")));
        Assert.Contains("not valid",
            Read.Refusal(string.Concat(Enumerable.Repeat("{\"a\":", 9999)) + "1" + new string('}', 9999)));
    }
}
