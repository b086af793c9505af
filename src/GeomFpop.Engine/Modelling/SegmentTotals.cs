using GeomFpop.Engine.Costs;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Modelling;

/// <summary>The sums of some terms over one segment, added up from its rows in wide precision.</summary>
internal readonly struct SegmentTotals(Series segment, SumTerm[] terms) : ISegmentSums<Number>
{
    private readonly Number[] totals = Array.ConvertAll(terms, term => term.Total(segment));

    public int Count => totals.Length;

    public double[] Resolutions { get; init; } = [];

    public Number Weight { get; } = SumTerm.Weight.Total(segment);

    public Number this[int index] => totals[index];

    public Number SumOfEnds(int index) => totals[index];
}
