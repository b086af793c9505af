using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tests.Frames;

public class FrameReaderTests
{
    [Fact]
    public void The_values_of_an_ordered_series_are_used_where_they_lie()
    {
        FrameColumn values = new("y", FrameKind.Number, new[] { 1, double.NaN, 3 });
        FrameColumn days = new("day", FrameKind.Day, new[] { 0, 864e5, 2 * 864e5 });
        SampleSeries series = Assert.Single(Assert.Single(Read([days, values], new()).Samples).Series);
        Assert.True(series.Values[0].Equals(values.Cells));
        Assert.Equal(Coordinates.Date, series.Coordinates);
    }

    [Fact]
    public void A_borrowed_series_and_its_notes_are_those_that_reading_row_by_row_gives()
    {
        int borrowed = 0;
        for (int seed = 0; seed < 2000; seed++)
        {
            FrameColumn[] columns = RandomTable(new Random(seed));
            var options = new ReadOptions { Weights = seed % 4 == 0 ? "y0" : null };
            (Sample[] samples, string notes) = Read(columns, options);

            // A code for a missing value makes the reader copy the cells.
            (Sample[] copies, string notesOfCopies) = Read(columns, options with { Missing = "12345" });
            Assert.Equal((seed, notesOfCopies), (seed, notes));
            Assert.True(copies.Select(Dump).SequenceEqual(samples.Select(Dump)), $"Seed {seed}");
            borrowed += samples is [{ Series: [var series] }] && series.Values[^1].Equals(columns[^1].Cells) ? 1 : 0;
        }

        Assert.InRange(borrowed, 500, 1900);
    }

    private static FrameColumn[] RandomTable(Random random)
    {
        int[] rows = [.. Enumerable.Range(0, random.Next(1, 60))];
        FrameKind kind = OneOf(FrameKind.Number, FrameKind.Day, FrameKind.Moment, FrameKind.Zoned, FrameKind.Span);
        double start = OneOf(0, 1.7e9, 1.728e12);
        double step = OneOf(0, 1500, 864e5);
        return
        [
            new("time", kind, Array.ConvertAll(rows, row => start + row / 2 * step))
            {
                Offsets = kind == FrameKind.Zoned ? Array.ConvertAll(rows, row => row / 20 * 36e5) : default,
            },
            .. Enumerable.Range(0, random.Next(1, 4)).Select(k =>
                new FrameColumn($"y{k}", FrameKind.Number, Array.ConvertAll(rows, _ => OneOf(0.5, 1, 3.25, -999, double.NaN)))),
        ];

        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }

    private static (Sample[] Samples, string Notes) Read(FrameColumn[] columns, ReadOptions options)
    {
        List<string> notes = [];
        try
        {
            var context = FrameReader.Context(options, note => notes.Add(note.Text), CancellationToken.None);
            Sample[] samples = [.. FrameReader.Read(context, columns, unused: [])];
            return (samples, string.Join('\n', notes));
        }
        catch (InputException error)
        {
            return ([], error.Message);
        }
    }

    private static string Dump(Sample sample)
    {
        var bytes = new MemoryStream();
        SampleCodec.Write(bytes, sample);
        return Convert.ToHexString(bytes.ToArray());
    }
}
