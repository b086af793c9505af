using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables.Shapes;

namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>
/// Makes columns to segment from the reads of two alleles, since the counts themselves rise and fall with the genotype. Each
/// function takes a sample's reference and other reads, followed by those of its normal if it has one.
/// </summary>
internal static class AlleleCounts
{
    /// <summary>With fewer reads, a marker says next to nothing.</summary>
    private const int MinReads = 10;

    /// <summary>Without a normal, a marker counts as heterozygous if its frequency lies at most this far from a half.</summary>
    private const double MaxImbalance = 0.4;

    /// <summary>In a normal, it does if the frequency lies at most this far.</summary>
    private const double MaxImbalanceOfNormal = 0.25;

    /// <summary>The value to segment, and under <c>--call</c> the allele frequency after it.</summary>
    /// <param name="context">The input.</param>
    /// <param name="hasNormal">Whether there are four counts.</param>
    /// <param name="makeColumn">Makes a column from its name and its function of the counts.</param>
    public static DerivedColumn[] Columns(
        ReadContext context, bool hasNormal, Func<string, Func<double[], double>, DerivedColumn> makeColumn)
    {
        if (!context.Options.Call)
            return [hasNormal ? makeColumn("log2 depth ratio", LogRatio) : makeColumn("allele imbalance", Imbalance)];
        DerivedColumn depth = hasNormal ? makeColumn("log2 depth ratio", LogRatio) : makeColumn("log2 depth", LogDepth);
        return [depth, makeColumn("baf", Baf)];
    }

    private static double Baf(double[] counts)
    {
        bool isInformative = counts.Length == 2 || Math.Abs(Frequency(counts[2], counts[3]) - 0.5) <= MaxImbalanceOfNormal;
        return isInformative ? Frequency(counts[0], counts[1]) : double.NaN;
    }

    private static double Frequency(double reference, double other) =>
        reference + other >= MinReads ? other / (reference + other) : double.NaN;

    private static double Imbalance(double[] counts) =>
        Math.Abs(Baf(counts) - 0.5) is <= MaxImbalance and double imbalance ? imbalance : double.NaN;

    /// <summary>Half a read is added to each depth, so that a tumour without reads has a logarithm.</summary>
    private static double LogDepth(double[] counts) => Math.Log2(counts[0] + counts[1] + 0.5);

    private static double LogRatio(double[] counts) =>
        counts[2] + counts[3] >= MinReads ? LogDepth(counts) - Math.Log2(counts[2] + counts[3] + 0.5) : double.NaN;
}
