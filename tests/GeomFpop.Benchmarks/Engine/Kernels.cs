using System.Numerics;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using GeomFpop.Engine;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Benchmarks.Engine;

/// <summary>Each stage of the engine on a million rows, beside the least that any method must do: read them once.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private static readonly Work Flat = new("flat");
    private static readonly SegmentModel Gaussian = ModelCatalogue.Of(Model.Gaussian) with { Scale = 1 };
    private readonly Series series = Flat.Series;
    private readonly Sums sums = SumBuilder.Build([new(Gaussian, Flat.Series)]);

    [Benchmark(Baseline = true)]
    public double OnePass()
    {
        Vector<double> sum = default;
        foreach (Vector<double> values in MemoryMarshal.Cast<double, Vector<double>>(series.Column(0).Span))
            sum += values;
        return Vector.Sum(sum);
    }

    [Benchmark]
    public object EstimateNoise() => Segmenter.Calibrate([series]);

    [Benchmark]
    public object PrefixSums() => SumBuilder.Build([new(Gaussian, series)]);

    [Benchmark]
    public int BoundedSearch() => new Search(Method.Bounded, 1, new SearchProgress(null, default))
        .Run(sums, OptimumTable.Penalised(series.Length, Penalty.Bic.Resolve(series.Length, 1), 1));

    [Benchmark]
    public double FitSegments() => Gaussian.Fit(series, 0, series.Length).Deviance;

    [Benchmark]
    public object WholeWithSigmaGiven() => Segmenter.Segment(series, Flat.Options);
}
