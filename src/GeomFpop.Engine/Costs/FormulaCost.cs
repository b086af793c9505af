using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>
/// One column with a formula of a few sums in doubles. The formula is inlined, which <see cref="AnyCost"/> cannot do.
/// </summary>
internal readonly struct FormulaCost<TFormula>(FewSums tables) : ICost<FormulaCost<TFormula>> where TFormula : struct, IFormula
{
    public static FormulaCost<TFormula> Over(Sums sums) => new(new(sums.Columns[0]));

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T> =>
        TFormula.Cost<T, T, FewSums.Reader<T, TSegments>>(new(tables, segments));
}

/// <summary>A column's tables in fields, which a loop can keep in registers.</summary>
internal readonly struct FewSums(in ColumnSums column)
{
    private const int MaxCount = 3;

    private readonly double[] first = column.Sum;
    private readonly double[] second = column.Sums[Math.Min(1, column.Sums.Length - 1)].High;
    private readonly double[] third = column.Sums[^1].High;
    private readonly double[]? weights = column.Weight;
    private readonly int count = column.Sums.Length;

    public static bool Suffice(Sums sums) => sums.Columns is [{ Formula: not null, IsWide: false, Sums.Length: <= MaxCount }];

    [method: MethodImpl(Hot.Inline)]
    public readonly struct Reader<T, TSegments>(FewSums tables, TSegments segments) : ISegmentSums<T>
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        public int Count => tables.count;

        public double[] Resolutions => [];

        public T Weight
        {
            [MethodImpl(Hot.Inline)]
            get => tables.weights is { } weights ? segments.AtEnd(weights) - segments.AtStart(weights) : segments.Length;
        }

        public T this[int index]
        {
            [MethodImpl(Hot.Inline)]
            get => segments.AtEnd(Table(index)) - segments.AtStart(Table(index));
        }

        [MethodImpl(Hot.Inline)]
        public T SumOfEnds(int index) => segments.AtEnd(Table(index)) + segments.AtStart(Table(index));

        [MethodImpl(Hot.Inline)]
        private double[] Table(int index) => index == 0 ? tables.first : index == 1 ? tables.second : tables.third;
    }
}
