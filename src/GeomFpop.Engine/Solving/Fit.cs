namespace GeomFpop.Engine.Solving;

/// <summary>What is reported about a set of changes, recomputed from the rows. It keeps no reference to them.</summary>
internal sealed class Fit
{
    private readonly int[] changePoints;
    private readonly double[] means;
    private readonly int length, columns;

    /// <param name="problem">The series.</param>
    /// <param name="changes">For each change, how many held rows lie before it.</param>
    public Fit(Problem problem, IReadOnlyList<int> changes)
    {
        Stretch whole = problem.Whole;
        (length, columns) = (problem.Length, whole.Models.Length);
        int count = length == 0 ? 0 : changes.Count + 1;
        (changePoints, Counts, Gains) = (new int[changes.Count], new int[count], new double[count]);
        means = new double[(long)count * columns];
        for (int i = 0; i < changePoints.Length; i++)
            changePoints[i] = problem.ChangePoint(changes[i]);
        for (int i = 0; i < count; i++)
            Counts[i] = (i < changes.Count ? changes[i] : whole.Count) - (i > 0 ? changes[i - 1] : 0);

        for (int k = 0; k < columns; k++)
        {
            ColumnFit before = default;
            for (int i = 0, start = 0; i < count; start += Counts[i++])
            {
                ColumnFit fit = whole.Fit(k, start, start + Counts[i]);
                means[i * columns + k] = fit.Mean;
                Gains[i] += whole.Models[k].SplitGain(before.Mean, before.Weight, fit.Mean, fit.Weight);
                Deviance += fit.Deviance;
                before = fit;
            }
        }

        Cost = Deviance + problem.SaturatedCost;
        ChangePoints = changePoints.AsReadOnly();
    }

    public IReadOnlyList<int> ChangePoints { get; }

    /// <summary>The cost without the likelihood's constants.</summary>
    public double Deviance { get; }

    public double Cost { get; }

    public int[] Counts { get; }

    public double[] Gains { get; }

    public int Start(int segment) => segment == 0 ? 0 : changePoints[segment - 1];

    public int End(int segment) => segment == changePoints.Length ? length : changePoints[segment];

    public IReadOnlyList<double> Means(int segment) => new ArraySegment<double>(means, segment * columns, columns);

    public Segment[] ToSegments()
    {
        var segments = new Segment[Counts.Length];
        for (int i = 0; i < segments.Length; i++)
            segments[i] = new Segment(this, i);
        return segments;
    }
}
