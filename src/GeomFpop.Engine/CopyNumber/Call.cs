namespace GeomFpop.Engine.CopyNumber;

/// <summary>What a segment's copy number is called. The numbers are stored, so they must not change.</summary>
internal enum Call : byte
{
    Deletion = 0,
    Loss = 1,
    Neutral = 2,

    /// <summary>Loss of heterozygosity at a neutral level.</summary>
    Loh = 3,
    Gain = 4,
    Amplification = 5,
}

/// <summary>The levels at which calls start, as log2 ratios to the baseline.</summary>
/// <param name="Deletion">It lies just below -1, the level of one copy in a pure sample.</param>
/// <param name="Loss">A copy lost in a quarter of a diploid sample's cells reaches it.</param>
/// <param name="Gain">A copy gained in three tenths of them reaches it.</param>
/// <param name="Amplification">This is four copies in a pure sample.</param>
/// <param name="Loh">How much further from a half than the sample's balanced parts the allele frequencies lie.</param>
internal sealed record CallThresholds(
    double Deletion = -1.2, double Loss = -0.2, double Gain = 0.2, double Amplification = 1, double Loh = 0.1)
{
    /// <summary>The call of a level and an imbalance, which may be NaN. It is null if the level is NaN.</summary>
    public Call? Classify(double level, double imbalance)
    {
        if (double.IsNaN(level))
            return null;
        if (level <= Loss)
            return level <= Deletion ? Call.Deletion : Call.Loss;
        if (level >= Gain)
            return level >= Amplification ? Call.Amplification : Call.Gain;
        return imbalance >= Loh ? Call.Loh : Call.Neutral;
    }
}
