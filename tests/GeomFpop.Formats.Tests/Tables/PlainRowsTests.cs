using System.Text;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Tables;

public class PlainRowsTests
{
    private static readonly Lazy<(byte[] Head, byte[] Tail)> LongText =
        new(() => (LongLines("sample\tchr\tpos\tgene\ty\n", 0, 270_000), LongLines("", 270_000, 230_000)));

    /// <summary>A doubled quote keeps a row off the fast path, so the same table can be read both ways.</summary>
    [Theory]
    [InlineData(",", "\n")]
    [InlineData("\t", "\r\n")]
    [InlineData(";", "\r")]
    [InlineData(" ", "\n")]
    public void Both_paths_read_what_was_written(string delimiter, string lineEnd)
    {
        List<WrittenRow> rows = RandomRows(delimiter);
        foreach (string remark in (string[])["plain", "\"not \"\"plain\"\"\""])
        {
            string header = string.Join(delimiter, "remark", "chr", "pos", "y", "sample");
            Read read = Read.Text(header + lineEnd + string.Concat(rows.Select(row => remark + delimiter + row.Text + lineEnd)));
            Assert.Equal(rows.Count, read.Samples.Sum(sample => sample.Cells));
            foreach (Sample sample in read.Samples)
            {
                foreach (SampleSeries series in sample.Series)
                    AssertAsWritten(rows, sample.Name, series);
            }
        }
    }

    [Theory]
    [InlineData("sample\tpos\tgene\ty\n", "s{1}\t{0}\tTP53\t0.25")]
    [InlineData("sample,pos,y\n", "\"s \"\"{1}\"\"\",{0},\"1,234.5\"")]
    [InlineData("date,y\n", "2024-01-31 10:00:00,{0}")]
    [InlineData("variableStep chrom=1\n", "{0} 0.5")]
    public void Reading_allocates_the_series_and_nothing_for_each_cell(string header, string row)
    {
        const int Rows = 100_000;
        byte[] bytes = Encoding.UTF8.GetBytes(header + Read.Lines(Rows, i => string.Format(null, row, i, i % 3)));
        SampleSeries series = Read.Bytes(bytes).Samples[0].Series[0];

        // The collector may empty the pool of buffers at any time, so the least of several readings counts.
        long allocated = Enumerable.Range(0, 4).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Read.Bytes(bytes);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
        Assert.InRange(allocated, 0, (Rows * sizeof(double) * (series.Ends is null ? 2 : 3)) + 100_000);
    }

    /// <summary>The odd line lies in the middle of 20 MB, after the point at which threads take over.</summary>
    [Theory]
    [InlineData("")]
    [InlineData("# a comment\n")]
    [InlineData("s1\t7\t900000001\tgene\tthree\n")]
    [InlineData("s1\t7\t900000001\t12\t\"0.5\"\n")]
    [InlineData("s1\t7\t900000001\t\"two\nlines\"\t0.5\n")]
    [InlineData("s1\t7\t5\n")]
    public void A_long_text_reads_the_same_on_any_number_of_threads(string oddLine)
    {
        byte[] bytes = [.. LongText.Value.Head, .. Encoding.UTF8.GetBytes(oddLine), .. LongText.Value.Tail];
        (byte[] samples, string messages) = ReadOn(threads: 1);
        (byte[] samplesOfThreads, string messagesOfThreads) = ReadOn(threads: 3);
        Assert.Equal(messages, messagesOfThreads);
        Assert.True(samples.AsSpan().SequenceEqual(samplesOfThreads));

        (byte[] Samples, string Messages) ReadOn(int threads)
        {
            List<ReadNote> notes = [];
            var context = new ReadContext(InputSource.FromBytes("f.tsv", bytes), new(), notes.Add, default) { Threads = threads };
            using var encoded = new MemoryStream();
            try
            {
                foreach (Sample sample in SampleReader.Read(context))
                    SampleCodec.Write(encoded, sample);
            }
            catch (InputException error)
            {
                return ([], error.Message);
            }

            Assert.InRange(encoded.Length, 1 << 20, int.MaxValue);
            return (encoded.ToArray(), string.Join('\n', notes));
        }
    }

    private static byte[] LongLines(string header, int from, int count) => Encoding.UTF8.GetBytes(header + Read.Lines(count, i =>
        $"s{(from + i) / 150_001}\t{(from + i) / 9_973 % 22 + 1}\t{from + i}\ta_gene_with_a_long_name\t{(from + i) % 977}.25"));

    /// <summary>Each row's position is its index. The names' lengths lie around the 16 bytes of a vector.</summary>
    private static List<WrittenRow> RandomRows(string delimiter)
    {
        var random = new Random(delimiter[0]);
        string[] names = ["a", "ab", "a_name_of_15_ch", "a_name_of_16_chs", "a_name_of_16_chs_and_more", "é"];
        List<WrittenRow> rows = [];
        string sample = "a";
        int chromosome = 1;
        while (rows.Count < 20_000)
        {
            if (random.Next(20) == 0)
                sample = names[random.Next(names.Length)];
            if (random.Next(20) == 0)
                chromosome = random.Next(8, 13);
            double value = random.Next(9) == 0 ? double.NaN : Math.Round((random.NextDouble() - 0.5) * 99, random.Next(16));
            string[] cells = [$"{chromosome}", $"{rows.Count}", double.IsNaN(value) ? "NA" : $"{value}", sample];
            rows.Add(new(sample, cells[0], value, string.Join(delimiter, cells.Select(SometimesWrap))));
        }

        return rows;

        string SometimesWrap(string cell) => random.Next(30) switch
        {
            0 => $"\"{cell}\"",
            1 => $" {cell} ",
            _ => cell,
        };
    }

    private static void AssertAsWritten(List<WrittenRow> rows, string sample, SampleSeries series)
    {
        for (int i = 0; i < series.Length; i++)
        {
            int row = (int)series.Positions![i];
            Assert.Equal(
                (rows[row].Sample, rows[row].Chromosome, rows[row].Value),
                (sample, series.Chromosome!, series.Values[0].Span[i]));
            Assert.Equal(row + 2, series.Origins[0].Lines[i]);
        }
    }

    private sealed record WrittenRow(string Sample, string Chromosome, double Value, string Text);
}
