using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The base of the lookaheads for a column with several inputs, whose sums are <see cref="SumTerm.Moments"/>.</summary>
/// <remarks>
/// It changes coordinates so that the incumbent's inputs have means of 0, variances of 1 and no correlation. What a candidate can
/// gain then follows from how far its own moments, and those of the coming rows, lie from that. The coming rows are read only
/// when
/// a candidate needs them.
/// </remarks>
internal abstract class WhitenedLookahead<T, TNumber> : ILookahead<T>
    where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T>
{
    private readonly CostLookahead<T> splits;
    private readonly double[] incumbentCells;
    private readonly double[] cells;
    private readonly TNumber[] incumbentMeans;
    private readonly TNumber[] means;

    /// <summary>The measured rows, until they have been read.</summary>
    private (int Incumbent, int Rows)? unread;

    protected WhitenedLookahead(ColumnSums column)
    {
        Column = column;
        Size = CrossProducts<TNumber>.SizeFor(column.Sums.Length);
        splits = new(column);
        incumbentCells = new double[CrossProducts<TNumber>.Doubles(Size)];
        cells = new double[incumbentCells.Length];
        incumbentMeans = new TNumber[Size];
        means = new TNumber[Size];
        Scales = new T[Size];
    }

    protected ColumnSums Column { get; }

    /// <summary>The number of inputs.</summary>
    protected int Size { get; }

    /// <summary>What each input is multiplied by, once those before it are taken out.</summary>
    protected T[] Scales { get; }

    /// <summary>The weight of the segments that were loaded last.</summary>
    protected T Weight { get; private set; }

    /// <summary>What is added to each input's variance.</summary>
    protected abstract double Floor { get; }

    public double Measure(int incumbent, int now, int rows)
    {
        unread = (incumbent, rows);
        return splits.Measure(incumbent, now, rows);
    }

    [MethodImpl(Hot.Loop)]
    public T CatchUp(int firstCandidate, int now)
    {
        if (unread is (int incumbent, int rows))
        {
            unread = null;
            var sums = new SegmentSums<T, TNumber, OneSegment<T>>(Column, new(incumbent, now));
            LoadMeans(sums, incumbentMeans);
            Factorise(sums, new(incumbentCells, Size));
            for (int t = now + 1; t <= now + rows; t += T.Count)
            {
                Load(new SameStart<T>(now, t));
                TakeComingRows(isFirst: t == now + 1);
            }
        }

        Load(new SameEnd<T>(firstCandidate, now));
        return Gain();
    }

    /// <summary>
    /// Eliminates the incumbent's inputs, leaves each inverse pivot on the diagonal, and sets <see cref="Scales"/>.
    /// </summary>
    protected abstract void Factorise(SegmentSums<T, TNumber, OneSegment<T>> sums, CrossProducts<TNumber> products);

    /// <summary>Takes note of the loaded segments, which start at the present row.</summary>
    protected abstract void TakeComingRows(bool isFirst);

    /// <summary>The most that the loaded candidates can gain.</summary>
    protected abstract T Gain();

    /// <summary>An input's mean in the loaded segments, before it is scaled.</summary>
    [MethodImpl(Hot.Inline)]
    protected T Mean(int input) => TNumber.Round(means[input]);

    /// <summary>The products of two inputs about their means in the loaded segments, before they are scaled.</summary>
    [MethodImpl(Hot.Inline)]
    protected T Products(int later, int earlier) => TNumber.Round(new CrossProducts<TNumber>(cells, Size)[later, earlier]);

    [MethodImpl(Hot.Loop)]
    private void LoadMeans<TSums>(TSums sums, TNumber[] target) where TSums : struct, ISegmentSums<TNumber>
    {
        TNumber inverseWeight = TNumber.Of(1) / TNumber.Positive(sums.Weight);
        for (int k = 0; k < Size; k++)
            target[k] = sums[SumTerm.IndexOf(k)] * inverseWeight;
    }

    [MethodImpl(Hot.Loop)]
    private void Load<TSegments>(TSegments segments) where TSegments : struct, ISegments<T>
    {
        var sums = new SegmentSums<T, TNumber, TSegments>(Column, segments);
        CrossProducts<TNumber> products = new(cells, Size), incumbent = new(incumbentCells, Size);
        TNumber weight = sums.Weight;
        Weight = TNumber.Round(weight);
        products.Load(sums);
        LoadMeans(sums, means);
        for (int k = 0; k < Size; k++)
        {
            means[k] -= incumbentMeans[k];
            products[k, k] += weight * TNumber.Of(Floor);
        }

        for (int k = 0; k < Size; k++)
        {
            for (int later = k + 1; later < Size; later++)
                Subtract(products, later, k, incumbent[later, k] * incumbent[k, k]);
        }
    }

    /// <summary>Replaces one input by itself less a multiple of an earlier one.</summary>
    [MethodImpl(Hot.Loop)]
    private void Subtract(CrossProducts<TNumber> products, int input, int earlier, TNumber factor)
    {
        means[input] -= factor * means[earlier];
        TNumber before = products[input, earlier];
        for (int other = 0; other < Size; other++)
        {
            if (other != input)
                products.Either(input, other) -= factor * products.Either(earlier, other);
        }

        products[input, input] -= factor * (before + products[input, earlier]);
    }
}
