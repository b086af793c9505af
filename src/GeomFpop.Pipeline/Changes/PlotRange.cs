namespace GeomFpop.Pipeline.Changes;

/// <summary>The values that a plot's axis must hold. Rare spikes are left out, since they would flatten the rest.</summary>
/// <remarks>Every run of three rows is held, so a short event stays in view. Web/range.js has the same rule.</remarks>
internal static class PlotRange
{
    private const int FewestValues = 50;
    private const double MostShareLeftOut = 0.05;

    /// <summary>A spike lies this many times the range of the runs beyond it.</summary>
    private const double SpikeDistance = 1.5;

    /// <param name="values">Finite values, in order. There must be one.</param>
    public static (double Low, double High) Of(double[] values)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        for (int i = 2; i < values.Length; i++)
        {
            low = Math.Min(low, Math.Max(values[i], Math.Max(values[i - 1], values[i - 2])));
            high = Math.Max(high, Math.Min(values[i], Math.Min(values[i - 1], values[i - 2])));
        }

        double reach = SpikeDistance * (high - low);
        double[] held = Array.FindAll(values, value => value >= low - reach && value <= high + reach);
        bool leavesSpikesOut =
            values.Length >= FewestValues && reach > 0 && held.Length >= (1 - MostShareLeftOut) * values.Length;
        return leavesSpikesOut ? (held.Min(), held.Max()) : (values.Min(), values.Max());
    }
}
