using GeomFpop.Engine.Modelling;

namespace GeomFpop.Engine.Solving;

/// <summary>What is reported about a set of changes. It is computed from the rows, and keeps no reference to them.</summary>
internal sealed class SegmentationFit
{
    private readonly int[] changePoints;
    private readonly int length;
    private readonly int columnCount;

    /// <summary>Each segment's means, one segment after another.</summary>
    private readonly double[] means;

    private readonly List<Parameter> parameterNames = [];

    /// <summary>For each of <see cref="parameterNames"/>, its value in each segment.</summary>
    private readonly List<double[]> parameterValues = [];

    /// <param name="problem">The series.</param>
    /// <param name="changes">For each change, how many non-empty rows lie before it.</param>
    public SegmentationFit(Problem problem, IReadOnlyList<int> changes)
    {
        length = problem.Length;
        columnCount = problem.Sigma.Count;
        changePoints = new int[changes.Count];
        for (int i = 0; i < changePoints.Length; i++)
            changePoints[i] = problem.ChangePoint(changes[i]);
        ChangePoints = changePoints.AsReadOnly();

        int segmentCount = length == 0 ? 0 : changes.Count + 1;
        Counts = new int[segmentCount];
        for (int i = 0; i < segmentCount; i++)
            Counts[i] = (i < changes.Count ? changes[i] : problem.Whole.Count) - (i > 0 ? changes[i - 1] : 0);

        Gains = new double[segmentCount];
        means = new double[(long)segmentCount * columnCount];
        for (int k = 0; k < problem.Sources.Count; k++)
            FitColumn(problem.Whole.Columns[k], problem.Sources[k]);
        Cost = Deviance + problem.ConstantCost;
        if (problem.Options.Confidence is double level)
            Intervals = ChangeIntervals.Of(problem, changes, level).AsReadOnly();
    }

    public IReadOnlyList<int> ChangePoints { get; }

    public IReadOnlyList<(int First, int Last)> Intervals { get; } = [];

    /// <summary>The cost without the part that no segmentation changes.</summary>
    public double Deviance { get; private set; }

    public double Cost { get; }

    /// <summary>How many non-empty rows each segment has.</summary>
    public int[] Counts { get; }

    /// <summary>For each segment, how much the cost would rise without the change before it.</summary>
    public double[] Gains { get; }

    public int Start(int segment) => segment == 0 ? 0 : changePoints[segment - 1];

    public int End(int segment) => segment == changePoints.Length ? length : changePoints[segment];

    public IReadOnlyList<double> Means(int segment) => new ArraySegment<double>(means, segment * columnCount, columnCount);

    public IReadOnlyList<Parameter> Parameters(int segment) => parameterNames.Count == 0
        ? []
        : [.. parameterNames.Select((name, i) => name with { Value = parameterValues[i][segment] })];

    public Segment[] ToSegments()
    {
        var segments = new Segment[Counts.Length];
        for (int i = 0; i < segments.Length; i++)
            segments[i] = new Segment(this, i);
        return segments;
    }

    private void FitColumn(ModelledColumn column, int[] sources)
    {
        int firstParameter = parameterNames.Count;
        parameterNames.AddRange(column.Model.Parameters(sources));
        while (parameterValues.Count < parameterNames.Count)
            parameterValues.Add(new double[Counts.Length]);

        ColumnFit previous = default;
        int start = 0;
        for (int i = 0; i < Counts.Length; i++)
        {
            int end = start + Counts[i];
            ColumnFit fit = column.Model.Fit(column.Rows, start, end);
            means[i * columnCount + sources[0]] = fit.Mean;
            for (int k = 1; k < sources.Length; k++)
                means[i * columnCount + sources[k]] = ColumnFit.OfMean(column.Rows.Only(k), start, end, unit: 1).Mean;
            for (int p = firstParameter; p < parameterValues.Count; p++)
                parameterValues[p][i] = fit.Parameters?[p - firstParameter] ?? double.NaN;
            if (i > 0)
                Gains[i] += column.Model.SplitGain(column.Rows, start - Counts[i - 1], end, previous, fit);
            Deviance += fit.Deviance;
            previous = fit;
            start = end;
        }
    }
}
