using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Planning;

/// <summary>A set of indices that is small to store when most of them are consecutive, as a block's settings are.</summary>
/// <param name="Runs">Two numbers for each run of consecutive indices: its first index, and the one after its last.</param>
internal sealed record IndexSet(int[] Runs)
{
    [JsonIgnore]
    public int Count => Runs.Chunk(2).Sum(run => run[1] - run[0]);

    [JsonIgnore]
    public int First => Runs[0];

    [JsonIgnore]
    public int Last => Runs[^1] - 1;

    public static IndexSet Of(IEnumerable<int> rising)
    {
        List<int> runs = [];
        foreach (int index in rising)
        {
            if (runs.Count > 0 && runs[^1] == index)
                runs[^1]++;
            else
                runs.AddRange(index, index + 1);
        }

        return new([.. runs]);
    }

    public bool Contains(int index) => Runs.Chunk(2).Any(run => run[0] <= index && index < run[1]);

    public int[] ToArray() => [.. Runs.Chunk(2).SelectMany(run => Enumerable.Range(run[0], run[1] - run[0]))];
}
