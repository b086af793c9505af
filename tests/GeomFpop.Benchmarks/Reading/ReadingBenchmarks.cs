using System.Diagnostics;
using System.Text;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using nietras.SeparatedValues;

namespace GeomFpop.Benchmarks.Reading;

/// <summary>
/// Our reader beside Sep, a fast CSV parser, on one thread and from memory. Sep is told the layout, and only sums.
/// </summary>
internal static class ReadingBenchmarks
{
    private const int Cells = 3_000_000, Rounds = 7;

    public static int Run()
    {
        var random = new Random(1);
        string wide = string.Join('\t', Enumerable.Range(1, 100).Select(k => $"y{k}"));
        Console.WriteLine("| Table | MB/s | Million rows/s | Bytes allocated a row | Against Sep |\n|---|---|---|---|---|");
        bool[] agreed =
        [
            Race("chromosome, position, value", "chr\tpos\ty", 1, 1, i => $"chr{i / 50_000}\t{i * 7}\t{Value():F4}"),
            Race("the same, in files of 3,960 rows", "chr\tpos\ty", 1, 1, i =>
                $"chr{i / 180}\t{i * 7000}\t{Value():F4}", rows: 3960),
            Race("long, with 17 digits", "sample\tchr\tpos\ty", 2, 1, i => $"s{i / 9000}\t{i / 400 % 23}\t{i}\t{Value()}"),
            Race("long, samples taking turns", "sample\tpos\ty", 1, 1, i => $"s{i % 100}\t{i / 100}\t{Value():F4}"),
            Race("100 value columns", $"pos\t{wide}", 0, 100, i =>
                $"{i}\t{string.Join('\t', Enumerable.Range(0, 100).Select(_ => $"{Value():F4}"))}"),
            Race("quoted, with a column of text", "probe\tchr\tpos\ty", 2, 1, i =>
                $"\"rs{i}\"\t\"{i / 50_000}\"\t{i}\t{Value():F4}"),
        ];
        return agreed.All(same => same) ? 0 : 1;

        double Value() => (4 * random.NextDouble()) - 2;
    }

    private static bool Race(string title, string header, int position, int values, Func<int, string> line, int? rows = null)
    {
        int total = Cells / (position + 1 + values), files = total / (rows ?? total);
        byte[] bytes =
            Encoding.UTF8.GetBytes(string.Join('\n', Enumerable.Range(0, rows ?? total).Select(line).Prepend(header)) + "\n");
        total = files * (rows ?? total);
        (double ours, double theirs, long allocated, bool agreed) = (double.MaxValue, double.MaxValue, 0, true);
        for (int round = 0; round < Rounds; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            double sum = Time(ref ours, files, () => Ours(bytes));
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            agreed &= Math.Abs(sum - Time(ref theirs, files, () => Theirs(bytes, position, values))) <= 1e-12 * sum;
        }

        Console.WriteLine($"| {title} | {(double)files * bytes.Length / ours / 1e6:F0} | {total / ours / 1e6:F1} "
            + $"| {(double)allocated / total:F0} | {theirs / ours:F1}x{(agreed ? "" : ", AND THE SUMS DIFFER")} |");
        return agreed;
    }

    private static double Time(ref double best, int files, Func<double> read)
    {
        long start = Stopwatch.GetTimestamp();
        double sum = Enumerable.Range(0, files).Sum(_ => read());
        best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        return sum;
    }

    private static double Ours(byte[] bytes) => SampleReader.Read(InputSource.FromBytes("table.tsv", bytes), new())
        .SelectMany(sample => sample.Series).Sum(series => series.Positions!.Sum() + series.Values.Sum(column => column.Sum()));

    private static double Theirs(byte[] bytes, int position, int values)
    {
        double sum = 0;
        using SepReader reader = Sep.New('\t').Reader().From(bytes);
        foreach (SepReader.Row row in reader)
        {
            for (int column = position; column <= position + values; column++)
                sum += row[column].Parse<double>();
        }

        return sum;
    }
}
