using System.Text;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;
using GeomFpop.Formats.Tests.Tables;

namespace GeomFpop.Formats.Tests;

/// <summary>Whatever happens to a file, reading it ends in sound samples or in a clear error.</summary>
public class DamagedFileTests
{
    /// <summary>Bytes that mean something to one of the parsers.</summary>
    private static readonly byte[][] Insertions =
    [
        .. Array.ConvertAll(
            ["\"", ",", "\t", ";", " ", "\n", "\r", "#", "-", ".", "e9", "NA", "/", ":", "=", "\n\n", "Total", "é", "0"],
            Encoding.UTF8.GetBytes),
        [0], [0xff, 0xff, 0xff, 0x7f], [0xa0],
    ];

    private static readonly ReadOptions[] Options =
    [
        new(), new(), new() { Separately = true }, new() { Weights = "width" }, new() { Header = true }, new() { Header = false },
        new() { Position = "2", Skip = 1 }, new() { InputFormat = InputFormat.BedGraph }, new() { InputFormat = InputFormat.Wig },
        new() { Transpose = true }, new() { Missing = "-1,Inf", Order = Order.File }, new() { Call = true },
    ];

    [Theory(Timeout = 300_000)]
    [InlineData("csv", 4000)]
    [InlineData("dates", 4000)]
    [InlineData("clock", 2000)]
    [InlineData("spaces", 4000)]
    [InlineData("one column", 3000)]
    [InlineData("utf-16", 1000)]
    [InlineData("bedGraph", 3000)]
    [InlineData("cnr", 1000)]
    [InlineData("gatk", 1000)]
    [InlineData("report", 1000)]
    [InlineData("wig", 3000)]
    [InlineData("gzip", 1000)]
    [InlineData("json", 2000)]
    [InlineData("calendar", 2000)]
    [InlineData("across", 2000)]
    [InlineData("loci", 2000)]
    [InlineData("vcf", 2000)]
    [InlineData("influx", 2000)]
    [InlineData("bedMethyl", 2000)]
    [InlineData("bigWig", 3000)]
    [InlineData("packed bigWig", 1000)]
    [InlineData("npy", 3000)]
    [InlineData("parquet", 500)]
    [InlineData("xlsx", 500)]
    public async Task A_mutated_file_gives_samples_or_an_input_error(string kind, int trials)
    {
        byte[] valid = await ValidFile(kind);
        Assert.NotEmpty(Read.Bytes(valid).Samples[0].Series);
        int refused = await Task.Run(() => Enumerable.Range(0, trials).Count(seed => IsRefused(valid, seed)));
        Assert.InRange(refused, 1, trials - 1);
    }

    [Theory(Timeout = 300_000)]
    [InlineData("gzip")]
    [InlineData("bigWig")]
    [InlineData("packed bigWig")]
    [InlineData("npy")]
    [InlineData("parquet")]
    [InlineData("xlsx")]
    public async Task A_file_cut_anywhere_is_refused(string kind)
    {
        byte[] valid = await ValidFile(kind);
        await Task.Run(() => Assert.All(Enumerable.Range(0, valid.Length), length => Read.Refusal(valid[..length])));
    }

    private static async Task<byte[]> ValidFile(string kind) => kind switch
    {
        "utf-16" => [0xff, 0xfe, .. Encoding.Unicode.GetBytes("a\tb\r\n1\t2\r\n3\t4\r\n")],
        "gzip" => Read.Gzip("y\n" + Read.Lines(50, i => $"{i * i}")),
        "bigWig" => BinaryFiles.BigWig(compressed: false),
        "packed bigWig" => BinaryFiles.BigWig(compressed: true),
        "npy" => BinaryFiles.Npy("<f4", "(3, 2)", new byte[24]),
        "parquet" => await BinaryFiles.ParquetPanel(),
        "xlsx" => BinaryFiles.Workbook(("S", [["date", "y"], [new DateTime(2024, 1, 1), 1], [new DateTime(2024, 1, 2), 2]])),
        _ => Encoding.UTF8.GetBytes(kind switch
        {
            "csv" => "Title\nsample,chr,start,end,y,note\n"
                + Read.Lines(40, i => $"\"s{i / 20}\",{i % 2},{i},{i + 1},{i * 0.5},\"a,b\""),
            "dates" => ";y\n13/01/2024 10:00 PM;1,5\n2 Feb 2024;2\n2024-03-01T00:00:00.5+01:00;1.000,5\n",
            "clock" => "date,time,y\n2024-01-31,10:00,1\n2024-01-31,9:00:05,2\n2024-02-01,0:00,3\n",
            "spaces" => "# x\nwhen y\n2024-01-01 10:00 1\n2024-01-02 10:00 2\n",
            "one column" => "y\nm\n1\nNA\n2.5\n",
            "json" => "[{\"t\":\"2024-01-31\",\"m\":{\"y\":1}},\n{\"t\":\"2024-02-01\",\"m\":{\"y\":NaN},\"l\":[1]}]",
            "calendar" => "Missing: -99\nyear,month,day,hour,y\n2019,12,31,23,1\n2020,1,1,0,-99\nSource: a b\n",
            "across" => "name,2000,2001,2002,2003\na,1,2,3,4\nb,5,NA,7,8\n",
            "loci" => "Target\tAD\nchr1:1-5\t3,4\nchr1:6-9\t10,2\n",
            "vcf" => CopyNumberColumnsTests.Vcf,
            "influx" => ToolOutputTests.Influx,
            "bedMethyl" => ToolOutputTests.Modkit,
            "bedGraph" => FormatLayoutTests.BedGraph,
            "cnr" => FormatLayoutTests.Cnr,
            "gatk" => FormatLayoutTests.Gatk,
            "report" => FormatLayoutTests.Report,
            _ => FormatLayoutTests.Wig,
        }),
    };

    private static bool IsRefused(byte[] valid, int seed)
    {
        var random = new Random(seed);
        byte[] bytes = valid;
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Length > 0; edits--)
            bytes = Mutate(bytes, random);
        try
        {
            foreach (Sample sample in Read.Bytes(bytes, Options[random.Next(Options.Length)]).Samples)
                AssertSound(sample);
            return false;
        }
        catch (InputException error)
        {
            Assert.StartsWith("f.txt", error.Message);
            Assert.DoesNotContain(error.Message, char.IsControl);
            return true;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"Seed {seed}: {UserText.Printable(Encoding.Latin1.GetString(bytes))}", error);
        }
    }

    /// <summary>Cuts the file off, drops or repeats a few bytes, inserts or overwrites some, or flips a bit.</summary>
    private static byte[] Mutate(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length);
        int end = Math.Min(bytes.Length, at + random.Next(1, 12));
        byte[] insertion = Insertions[random.Next(Insertions.Length)];
        return random.Next(8) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 => [.. bytes[..at], .. insertion, .. bytes[at..]],
            4 or 5 => [.. bytes[..at], .. insertion, .. bytes[Math.Min(bytes.Length, at + insertion.Length)..]],
            _ => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
        };
    }

    private static void AssertSound(Sample sample)
    {
        Assert.NotEqual(0, sample.Series.Count + sample.Failures.Count);
        foreach (SampleSeries series in sample.Series)
        {
            Assert.Equal(sample.Columns.Count, series.Values.Length);
            Assert.All(series.Values,
                column => Assert.True(column.Length == series.Length && !column.ToArray().Any(double.IsInfinity)));
            Assert.True(series.Positions is null
                || (series.Positions.All(double.IsFinite) && RowOrder.IsSorted(series.Unwound().Positions)));
            (double start, double end) = series.Unwound().Extent(0, series.Length);
            Assert.True(start <= end);
            Assert.NotEmpty(Cell.Position(series.Extent(0, series.Length).End, series.Coordinates).ToString());
        }
    }
}
