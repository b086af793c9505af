using System.Text;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>Seeded inputs, each series with a step in its middle unless more are asked for.</summary>
internal static class TestData
{
    public static string Text(int seed, int rows = 60, int samples = 1, int chromosomes = 2, int segments = 2)
    {
        var random = new Random(seed);
        var text = new StringBuilder("sample\tchromosome\tposition\tvalue\n");
        for (int series = 0; series < samples * chromosomes; series++)
        {
            for (int row = 0; row < rows; row++)
            {
                double value = Math.Round(random.NextDouble() + (2 * (row / (rows / segments) % 2)), 3);
                text.Append(FormattableString.Invariant(
                    $"s{seed}-{series / chromosomes}\t{1 + (series % chromosomes)}\t{row + 1}\t{value}\n"));
            }
        }

        return text.ToString();
    }

    public static InputSource File(int seed, int rows = 60, int samples = 1, int chromosomes = 2) =>
        Named($"{seed}.tsv", Text(seed, rows, samples, chromosomes));

    public static InputSource Named(string name, string text) => InputSource.FromBytes(name, Encoding.UTF8.GetBytes(text));

    public static InputSource[] Cohort(int files) => [.. Enumerable.Range(0, files).Select(seed => File(seed))];
}
