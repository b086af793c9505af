using System.Diagnostics;
using System.Text;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using nietras.SeparatedValues;

namespace GeomFpop.Benchmarks.Reading;

/// <summary>
/// Times our reader beside Sep, a fast CSV parser, on one thread and from memory. Sep is told the layout, and only sums.
/// </summary>
internal static class ReadingBenchmarks
{
    private const int Cells = 3_000_000;
    private const int Rounds = 7;

    public static int Run()
    {
        var random = new Random(1);
        string wide = string.Join('\t', Enumerable.Range(1, 100).Select(k => $"y{k}"));
        Console.WriteLine("| Table | MB/s | Million rows/s | Bytes allocated a row | Against Sep |\n|---|---|---|---|---|");
        bool[] agreed =
        [
            Compare("chromosome, position, value", "chr\tpos\ty", 1, 1, i => $"chr{i / 50_000}\t{i * 7}\t{Value():F4}"),
            Compare("the same, in files of 3,960 rows", "chr\tpos\ty", 1, 1, i =>
                $"chr{i / 180}\t{i * 7000}\t{Value():F4}", rows: 3960),
            Compare("long, with 17 digits", "sample\tchr\tpos\ty", 2, 1, i => $"s{i / 9000}\t{i / 400 % 23}\t{i}\t{Value()}"),
            Compare("long, samples taking turns", "sample\tpos\ty", 1, 1, i => $"s{i % 100}\t{i / 100}\t{Value():F4}"),
            Compare("100 value columns", $"pos\t{wide}", 0, 100, i =>
                $"{i}\t{string.Join('\t', Enumerable.Range(0, 100).Select(_ => $"{Value():F4}"))}"),
            Compare("quoted, with a column of text", "probe\tchr\tpos\ty", 2, 1, i =>
                $"\"rs{i}\"\t\"{i / 50_000}\"\t{i}\t{Value():F4}"),
        ];
        return agreed.All(same => same) ? 0 : 1;

        double Value() => (4 * random.NextDouble()) - 2;
    }

    /// <summary>Prints a row of the report, and returns whether the two readers found the same sum.</summary>
    /// <param name="title">The name of the row.</param>
    /// <param name="header">The table's header.</param>
    /// <param name="position">The column of positions, which the values follow.</param>
    /// <param name="values">The number of value columns.</param>
    /// <param name="line">Makes a line from its index.</param>
    /// <param name="rows">The rows in a small file that is read many times. By default one file holds all the cells.</param>
    private static bool Compare(string title, string header, int position, int values, Func<int, string> line, int? rows = null)
    {
        int wantedRows = Cells / (position + 1 + values);
        int rowsPerFile = rows ?? wantedRows;
        int files = wantedRows / rowsPerFile;
        int totalRows = files * rowsPerFile;
        string text = string.Join('\n', Enumerable.Range(0, rowsPerFile).Select(line).Prepend(header)) + "\n";
        byte[] bytes = Encoding.UTF8.GetBytes(text);

        double ourSeconds = double.MaxValue;
        double sepSeconds = double.MaxValue;
        long allocated = 0;
        bool agreed = true;
        for (int round = 0; round < Rounds; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            double ourSum = Time(ref ourSeconds, files, () => SumWithSampleReader(bytes));
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            double sepSum = Time(ref sepSeconds, files, () => SumWithSep(bytes, position, values));
            agreed &= Math.Abs(ourSum - sepSum) <= 1e-12 * ourSum;
        }

        double megabytes = (double)files * bytes.Length / 1e6;
        Console.WriteLine($"| {title} | {megabytes / ourSeconds:F0} | {totalRows / ourSeconds / 1e6:F1} "
            + $"| {(double)allocated / totalRows:F0} | {sepSeconds / ourSeconds:F1}x{(agreed ? "" : ", AND THE SUMS DIFFER")} |");
        return agreed;
    }

    /// <summary>Reads all the files, lowers the best time if this one is better, and returns the sum of their numbers.</summary>
    private static double Time(ref double best, int files, Func<double> read)
    {
        long start = Stopwatch.GetTimestamp();
        double sum = Enumerable.Range(0, files).Sum(_ => read());
        best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        return sum;
    }

    private static double SumWithSampleReader(byte[] bytes) =>
        SampleReader.Read(InputSource.FromBytes("table.tsv", bytes), new())
            .SelectMany(sample => sample.Series)
            .Sum(series => series.Positions!.Sum() + series.Values.Sum(column => column.ToArray().Sum()));

    private static double SumWithSep(byte[] bytes, int position, int values)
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
