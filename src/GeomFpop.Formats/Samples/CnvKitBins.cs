using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Samples;

/// <summary>
/// CNVkit's bins without reads. Their log2 is a placeholder, so they are missing, but a run of them may be a deletion.
/// </summary>
internal sealed class CnvKitBins(ReadContext context, RowShape shape)
{
    /// <summary>A bin or two often fail by themselves.</summary>
    private const int MinRun = 3;

    /// <summary>A bin with a lower log2 has few reads itself, as those at the edge of an unmappable region do.</summary>
    private const double MinLog2WithPlenty = -2;

    private const int MaxRunsShown = 3;

    private readonly List<string> runs = [];
    private long bins;

    /// <summary>Makes the empty bins of a sorted series missing.</summary>
    public void Remove(string? chromosome, double[][] columns)
    {
        double[] log2 = columns[shape.FirstValueSlot + shape.CnvKitLog2];
        for (int from = 0; from < log2.Length; from++)
        {
            int to = from;
            while (to < log2.Length && log2[to] < CopyNumberScales.NoReadsBelow)
                log2[to++] = double.NaN;
            bins += to - from;
            if (to - from >= MinRun && from > 0 && to < log2.Length && Math.Min(log2[from - 1], log2[to]) > MinLog2WithPlenty)
                runs.Add($"{chromosome}{Extent(columns, from, to)} ({to - from} bins)");
            from = to;
        }
    }

    /// <summary>Call it after the last series.</summary>
    public void Report()
    {
        if (bins > 0)
            context.Note($"bins without reads were read as missing ({bins:N0}).");
        if (runs.Count > 0)
        {
            context.Warn("bins without reads lie in a run between bins with plenty, as in a homozygous deletion: "
                + $"{UserText.List(runs, MaxRunsShown)}. They are missing, so only --call shows them.");
        }
    }

    private string Extent(double[][] columns, int from, int to)
    {
        if (shape.Position is null)
            return $" rows {from + 1}-{to}";
        double[] starts = columns[RowShape.PositionSlot];
        double[] ends = shape.End is null ? starts : columns[RowShape.EndSlot];
        return $":{starts[from]}-{ends[to - 1]}";
    }
}
