using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Capped;

/// <summary>Finds the level at which some rows cost least, exactly. It keeps its buffers from one call to the next.</summary>
/// <remarks>
/// At any level the inliers are a run of the sorted values. Taking any run as the inliers can only overstate the cost, so the
/// answer is the least over the runs that a rising level meets. Only the rows with a kink among the levels need sorting.
/// </remarks>
internal sealed class LevelFitter
{
    /// <summary>The rows that have a kink among the levels.</summary>
    private double[] values = [], weights = [];

    private int kept;

    /// <summary>For each sorted row, the total weight from it on.</summary>
    private double[] weightFrom = [];

    /// <summary>For each sorted row in the lower part of the run, the squares from it to the end of that part.</summary>
    private Parabola[] squaresFrom = [];

    /// <summary>The cost of one or more rows as a segment, and the level that gives it.</summary>
    public (double Cost, double Level) Fit(in CappedRows rows) => Fit(rows, LevelBracket.Of(rows), default);

    /// <summary>The least, over some levels, of the rows' loss plus a parabola.</summary>
    [MethodImpl(Hot.Loop)]
    public (double Cost, double Level) Fit(in CappedRows rows, LevelRange levels, in Parabola added)
    {
        double last = Math.BitDecrement(levels.To);
        kept = 0;
        Parabola shared = added;
        shared.Add(SumOrKeep(rows, levels.From, last), rows.Loss.PerUnit);
        return Sweep(kept, shared, levels.From, last, rows.Loss);
    }

    /// <summary>Keeps the rows that have a kink between two levels, and returns the loss of all the others.</summary>
    [MethodImpl(Hot.Loop)]
    private Parabola SumOrKeep(in CappedRows rows, double first, double last)
    {
        Lanes256 reach = Lanes256.Of(rows.Loss.Reach), most = Lanes256.Of(rows.Loss.Most);
        var perUnit = Lanes256.Of(rows.Loss.PerUnit);
        Lanes256 firstLevel = Lanes256.Of(first), lastLevel = Lanes256.Of(last);
        FourParabolas sums = default;
        for (int row = 0; row < rows.Count; row += FourCells.Count)
        {
            Lanes256 cells = FourCells.Read(rows.Values, row);
            Lanes256 weight = FourCells.Weights(rows.Weights, row, FourCells.Present(cells));
            Lanes256 isEverOutlier = (cells - reach > firstLevel) | (cells + reach < lastLevel);
            Lanes256 isAlwaysOutlier = (cells - reach > lastLevel) | (cells + reach < firstLevel);
            sums = sums.Plus(cells, weight & ~isEverOutlier, weight * most & isAlwaysOutlier, perUnit);
            for (uint kinked = (isEverOutlier & ~isAlwaysOutlier).Bits; kinked != 0; kinked &= kinked - 1)
                Keep(rows, row + BitOperations.TrailingZeroCount(kinked));
        }

        return sums.Total(rows.Loss.PerUnit);
    }

    [MethodImpl(Hot.Loop)]
    private void Keep(in CappedRows rows, int row)
    {
        if (kept == values.Length)
        {
            int length = 2 * kept + 16;
            Array.Resize(ref values, length);
            Array.Resize(ref weights, length);
        }

        values[kept] = rows.Values[row];
        weights[kept++] = rows.Weight(row);
    }

    /// <summary>Slides the run over the kept rows. It is summed in two parts, so that no row is ever subtracted.</summary>
    [MethodImpl(Hot.Loop)]
    private (double Cost, double Level) Sweep(int count, Parabola shared, double first, double last, CappedLoss loss)
    {
        SortKeptRows(count);
        Parabola upperPart = default;
        Parabola best = shared;
        double bestCost = double.PositiveInfinity;
        double weightBelow = 0;
        int start = 0, middle = 0, end = 0;
        while (true)
        {
            Parabola total = shared;
            total.Add(upperPart, loss.PerUnit);
            if (start < middle)
                total.Add(squaresFrom[start], loss.PerUnit);
            total.Least += (weightBelow + weightFrom[end]) * loss.Most;
            double cost = total.Weight > 0 ? total.LeastBetween(first, last, loss.PerUnit) : total.Least;
            if (cost < bestCost || best.Weight == 0 && cost == bestCost)
            {
                bestCost = cost;
                best = total;
            }

            if (start == count)
                return (bestCost, Math.Clamp(best.Vertex(loss.Sigma), first, last));

            if (end < count && values[end] - loss.Reach <= values[start] + loss.Reach)
            {
                upperPart.Add(new(least: 0, weights[end], values[end]), loss.PerUnit);
                end++;
                continue;
            }

            if (start == middle)
            {
                SumBackwards(start, end, loss.PerUnit);
                middle = end;
                upperPart = default;
            }

            weightBelow += weights[start++];
        }
    }

    [MethodImpl(Hot.Loop)]
    private void SortKeptRows(int count)
    {
        if (count > 1)
            Array.Sort(values, weights, 0, count);
        if (count >= weightFrom.Length)
        {
            weightFrom = new double[values.Length + 1];
            squaresFrom = new Parabola[values.Length];
        }

        weightFrom[count] = 0;
        for (int i = count - 1; i >= 0; i--)
            weightFrom[i] = weightFrom[i + 1] + weights[i];
    }

    [MethodImpl(Hot.Loop)]
    private void SumBackwards(int start, int end, double perUnit)
    {
        Parabola squares = default;
        for (int i = end - 1; i >= start; i--)
        {
            squares.Add(new(least: 0, weights[i], values[i]), perUnit);
            squaresFrom[i] = squares;
        }
    }
}
