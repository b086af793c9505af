namespace GeomFpop.Engine.Tests.Models;

/// <summary>
/// The triangular factor of some rows, kept by Givens rotations. No sum of squares is formed, so nothing cancels.
/// </summary>
/// <param name="size">The cells in a row.</param>
/// <param name="leastShare">A cell that the earlier ones explain to within this share of its column counts as explained.</param>
internal sealed class Rotations(int size, double leastShare = 0)
{
    private readonly double[,] factor = new double[size, size];
    private readonly double[] norms = new double[size];

    /// <summary>The squares of one column that the columns before it leave unexplained.</summary>
    public double Unexplained(int column) => factor[column, column] * factor[column, column];

    public Rotations Copy()
    {
        var copy = new Rotations(size, leastShare);
        Array.Copy(factor, copy.factor, factor.Length);
        return copy;
    }

    /// <summary>Takes a row in, and overwrites it.</summary>
    public void Add(Span<double> row)
    {
        for (int k = 0; k < size; k++)
            norms[k] = Math.Max(norms[k], Math.Abs(row[k]));
        for (int k = 0; k < size; k++)
        {
            if (row[k] == 0 || (factor[k, k] == 0 && k < size - 1 && Math.Abs(row[k]) < leastShare * norms[k]))
                continue;
            double length = Math.Sqrt(factor[k, k] * factor[k, k] + row[k] * row[k]);
            double cosine = factor[k, k] / length, sine = row[k] / length;
            for (int j = k; j < size; j++)
                (factor[k, j], row[j]) = (cosine * factor[k, j] + sine * row[j], cosine * row[j] - sine * factor[k, j]);
        }
    }
}
