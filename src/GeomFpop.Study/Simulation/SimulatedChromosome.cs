namespace GeomFpop.Study.Simulation;

/// <summary>One chromosome of a simulated profile, with its true changes.</summary>
/// <param name="Name">Its number, from 1 to 22.</param>
/// <param name="Positions">Each probe's base.</param>
/// <param name="LogRatios">Each probe's value.</param>
/// <param name="ChangePoints">For each true change, how many probes lie before it.</param>
internal sealed record SimulatedChromosome(string Name, long[] Positions, double[] LogRatios, int[] ChangePoints)
{
    /// <summary>The tumour's true copies at each probe.</summary>
    public required Copies[] Copies { get; init; }

    /// <summary>Each probe's B-allele frequency, if they were asked for.</summary>
    public double[]? Frequencies { get; init; }

    /// <summary>Regions as one would mark them on a plot: a window around each true change, and the parts between.</summary>
    public IEnumerable<(long From, long To, int Changes)> Labels()
    {
        int last = Positions.Length - 1;
        int margin = Math.Max(2, last / 40);
        int labelledUpTo = 0;
        for (int i = 0; i < ChangePoints.Length; i++)
        {
            // A window stops half way to the next change, so that it holds exactly one.
            int limit = i + 1 < ChangePoints.Length ? (ChangePoints[i] + ChangePoints[i + 1] - 1) / 2 : last;
            int from = Math.Max(labelledUpTo, ChangePoints[i] - 1 - margin);
            int to = Math.Min(limit, ChangePoints[i] + margin);
            if (from > labelledUpTo)
                yield return (Positions[labelledUpTo], Positions[from], 0);
            yield return (Positions[from], Positions[to], 1);
            labelledUpTo = to;
        }

        if (labelledUpTo < last)
            yield return (Positions[labelledUpTo], Positions[last], 0);
    }
}

/// <summary>How many copies of its commoner and its rarer allele a tumour cell has.</summary>
internal readonly record struct Copies(int Major, int Minor)
{
    public int Total => Major + Minor;
}
