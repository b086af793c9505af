using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics;
using System.Xml.Linq;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Options;
using GeomFpop.Reports.Figures;
using GeomFpop.Reports.Pages;
using static GeomFpop.Reports.Tests.Harness.TestReports;

namespace GeomFpop.Reports.Tests.Figures;

public sealed class FigureTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Segments_lie_at_their_means_on_the_labelled_axis_in_both_formats()
    {
        XElement svg = XElement.Load(Plot("figure.svg", "chr1:21..100"));
        Assert.Contains(MarkupName, Named(svg, "text").Select(text => text.Value));
        Assert.Contains("2 changes, penalty bic", Named(svg, "text").Select(text => text.Value));
        Assert.Equal(80, Named(svg, "circle").Count());
        float[][] segments = [.. Named(svg, "polyline").Where(line => (string?)line.Attribute("stroke-width") == "2")
            .Select(line => Numbers(line.Attribute("points")!.Value))];
        Assert.Equal([Tick("0.0")[1] - 4, Tick("2.0")[1] - 4, Tick("1.5")[1] - 4], segments.Select(ends => ends[1]), Near);
        Assert.Equal(float.Lerp(Tick("40")[0], Tick("50")[0], 0.05f), segments[1][0], tolerance: 0.02f);

        (int width, byte[] rows) = ReadPng(File.ReadAllBytes(Plot("figure.png", "chr1:21..100")));
        Assert.Equal(2160, width);
        Assert.All(segments, ends => Assert.Equal([0xd5, 0x5e, 0], PixelAt((ends[0] + ends[2]) / 2, ends[1])));

        // There are three pixels to a unit and three bytes to a pixel, and each row starts with the byte of its filter.
        byte[] PixelAt(float x, float y) => rows.AsSpan(((int)(3 * y) * ((3 * width) + 1)) + 1 + (3 * (int)(3 * x)), 3).ToArray();

        float[] Tick(string label) => Numbers(
            Named(svg, "text").Single(text => text.Value == label).Attribute("transform")!.Value["translate(".Length..^1]);

        static bool Near(float a, float b) => Math.Abs(a - b) < 0.02;
    }

    [Theory]
    [InlineData("9", "It has 1, 2.")]
    [InlineData("5..9", "give a chromosome of")]
    [InlineData("1:500..600", "the series lies from 1 to 100.")]
    [InlineData("1:9..5", "two rising positions")]
    public void A_region_that_is_not_there_is_refused_and_leaves_no_file(string region, string message)
    {
        Assert.Contains(message, Assert.Throws<UsageException>(() => Plot("figure.svg", region)).Message);
        Assert.Empty(Directory.GetFiles(workspace.Folder));
    }

    [Fact]
    public void A_filled_shape_takes_as_much_ink_as_its_area_less_its_hole()
    {
        var raster = new Raster(40, 30, scale: 1);
        Vector2[] triangle = [new(2.3f, 1.7f), new(37.1f, 6.2f), new(11.9f, 28.4f)];
        Vector2[] hole = [new(12, 8), new(12, 13.5f), new(16, 13.5f), new(16, 8)];
        raster.Fill([triangle, hole], new Colour(0));
        double ink = Enumerable.Range(0, 30).Sum(y => raster.Row(y).ToArray().Sum(value => 255 - value)) / (3.0 * 255);
        Assert.Equal((((34.8 * 26.7) - (9.6 * 4.5)) / 2) - 22, ink, tolerance: 0.3);
    }

    [Fact]
    public void Text_stands_on_its_baseline_and_ends_at_its_anchor()
    {
        var text = new TextMark("HLH", new(100, 50), TextAnchor.End, 20, Colour.Text);
        Vector2[] points = [.. Typeface.Outlines(text).SelectMany(outline => outline)];
        Assert.Equal(50, points.Max(point => point.Y), tolerance: 0.01);
        Assert.InRange(points.Max(point => point.X), 97, 100);
        Assert.InRange(Typeface.Width(Typeface.ShortenToFit(new string('W', 500), 80)), 60, 80);
    }

    [Theory]
    [InlineData("2021-11-20", "2022-03-31", true, "2021-12 2022-01 2022-02 2022-03")]
    [InlineData("1913-06-01", "2017-01-01", true, "1920 1940 1960 1980 2000")]
    [InlineData("2024-02-28", "2024-03-01", true, "2024-02-28 2024-02-29 2024-03-01")]
    [InlineData("2018-07-31T18:22", "2018-07-31T18:41", false, "18:25 18:30 18:35 18:40")]
    public void Dates_get_round_ticks(string from, string to, bool wholeDays, string labels) => Assert.Equal(
        labels.Split(' '),
        AxisTicks.Times(OptionText.Position(from)!.Value, OptionText.Position(to)!.Value, 8,
            wholeDays ? Coordinates.Date : Coordinates.DateTime).Select(tick => tick.Label));

    private static IEnumerable<XElement> Named(XElement svg, string name) => svg.Descendants(svg.Name.Namespace + name);

    private static float[] Numbers(string text) =>
        Array.ConvertAll(text.Split(',', ' '), number => float.Parse(number, CultureInfo.InvariantCulture));

    private static (int Width, byte[] Rows) ReadPng(byte[] png)
    {
        Assert.Equal([137, 80, 78, 71, 13, 10, 26, 10], png[..8]);
        using var rows = new MemoryStream();
        for (int at = 8, length; at < png.Length; at += length + 12)
        {
            length = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(at));
            Assert.Equal(Crc32.HashToUInt32(png.AsSpan(at + 4, length + 4)),
                BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan(at + 8 + length)));
            if (!png.AsSpan(at + 4).StartsWith("IDAT"u8))
                continue;
            using var inflate = new ZLibStream(new MemoryStream(png, at + 8, length), CompressionMode.Decompress);
            inflate.CopyTo(rows);
        }

        return (BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)), rows.ToArray());
    }

    private string Plot(string name, string region)
    {
        DrawPictures(CohortCsv(), new() { Sigma = "0.1" },
            new PictureSpec(null, workspace.PathOf(name), MarkupName, Region.Parse(region), CallRules.Default));
        return workspace.PathOf(name);
    }
}
