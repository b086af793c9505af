using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Capped;

/// <summary>Functional pruning for the capped loss (Fearnhead and Rigaill, 2019).</summary>
/// <remarks>
/// <para>
/// For each level, the search holds the least total of the rows so far whose last segment has that level. This function is a
/// list of pieces in order of level. The candidate that starts at the current row has a constant total, the ceiling. It takes
/// the levels at which the pieces are higher, and those between the pieces.
/// </para>
/// <para>
/// Every row adds two kinks, so a long segment gathers many pieces. <see cref="Bundles"/> keeps the list short all the same.
/// </para>
/// <para>
/// With a minimum length, the list lags behind by that many rows. Each optimum then adds the loss of those rows to it.
/// </para>
/// </remarks>
internal ref struct CappedSearch
{
    /// <summary>A list of this many pieces or fewer is not worth bundling.</summary>
    private const int ShortList = 20;

    /// <summary>The list is bundled after this many pieces were updated, which spreads the cost of opening them again.</summary>
    private const int UpdatesBetweenBundling = 1024;

    /// <summary>Totals that differ by less than this share count as tied, so that rounding alone opens no bundle.</summary>
    private const double Tie = 16 * Lanes.Epsilon;

    private readonly CappedRows rows;
    private readonly CappedLoss loss;
    private readonly OptimumTable table;
    private readonly bool isOneStep;
    private readonly LevelRange allLevels;
    private readonly PieceList pieces;
    private readonly Bundles bundles;
    private readonly LevelFitter fitter = new();

    /// <summary>The total whose vertex is the last optimum. It is kept only with a minimum length of 1.</summary>
    private Parabola best;

    private CappedSearch(CappedRows rows, OptimumTable table)
    {
        this.rows = rows;
        this.table = table;
        loss = rows.Loss;
        isOneStep = table.IsOneStep;
        allLevels = rows.Levels();
        pieces = new PieceList(loss);
        bundles = new Bundles(loss);
    }

    /// <summary>Fills the table, and returns how many pieces were left at the end.</summary>
    public static int Run(CappedRows rows, OptimumTable table, SearchProgress progress) =>
        new CappedSearch(rows, table).Run(progress);

    [MethodImpl(Hot.Loop)]
    private int Run(SearchProgress progress)
    {
        int minLength = table.MinLength;
        long updates = 0;
        for (int row = table.Origin; row + minLength <= rows.Count; row++)
        {
            double ceiling = table.Entry[row] + table.Penalty;
            if (bundles.Any)
                PruneBundles(ceiling);
            if (minLength > 1)
                FindOptimumAfterLag(row, ceiling);
            updates += pieces.Count;
            if (updates > UpdatesBetweenBundling && pieces.Count > ShortList)
            {
                BundlePairs(row, ceiling);
                updates = 0;
            }

            AddRow(row, ceiling);
            if (minLength == 1)
                FindOptimum(row, ceiling);
            progress.Reach(row, (pieces.Count + 1L) * minLength);
        }

        return Math.Max(pieces.Count, 1);
    }

    /// <summary>Drops the bundles that lie above the ceiling, and opens those that may reach it.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly void PruneBundles(double ceiling)
    {
        double limit = ceiling * (1 + Tie);
        for (int i = pieces.NextBundleAbove(0, limit); i < pieces.Count; i = pieces.NextBundleAbove(i, limit))
        {
            if (pieces[i].LowerBound(loss.PerUnit) < ceiling)
            {
                Open(i);
            }
            else
            {
                bundles.Discard(pieces[i]);
                pieces.RemoveAt(i);
            }
        }
    }

    /// <summary>Prunes the plain pieces, gives the free levels to the row's candidate, and adds the row's loss.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly void AddRow(int row, double ceiling)
    {
        LevelRange inlier = rows.InlierLevels(row);
        LevelRange wanted = WantedLevels(row, ceiling);
        bool anyIsKinked = pieces.PruneAndAdd(ceiling, rows.Values[row], rows.Weight(row), inlier);
        for (int i = 0; !wanted.IsEmpty && (i = pieces.NextGap(i, wanted, out LevelRange gap)) >= 0; i += 2)
        {
            // Where the row has a kink, the candidate starts as a constant, and gets the row's loss below.
            bool isInlier = inlier.Covers(gap), isOutlier = inlier.Misses(gap);
            double least = isOutlier ? ceiling + rows.OutlierLoss(row) : ceiling;
            var total = new Parabola(least, isInlier ? rows.Weight(row) : 0, rows.Values[row]);
            anyIsKinked |= !isInlier && !isOutlier;
            pieces.InsertAt(i);
            pieces[i] = new Piece { Levels = gap, Total = total, Start = row };
        }

        if (anyIsKinked)
            AddAtKinks(row, inlier);
    }

    /// <summary>The levels at which a row's candidate may beat the next row's. Elsewhere it would be pruned at once.</summary>
    [MethodImpl(Hot.Inline)]
    private readonly LevelRange WantedLevels(int row, double ceiling)
    {
        double sds;
        if (isOneStep)
        {
            // The next ceiling is not yet known, but it is higher by no more than the row's loss at the best level so far.
            if (row == table.Origin)
                return allLevels;
            sds = Math.Abs(best.SdsTo(rows.Values[row], loss.PerUnit));
        }
        else
        {
            double nextCeiling = table.Entry[row + 1] + table.Penalty;
            if (ceiling >= nextCeiling)
                return default;
            if ((ceiling + rows.OutlierLoss(row)) * (1 + Tie) < nextCeiling)
                return allLevels;
            sds = Math.Sqrt((nextCeiling * (1 + Tie) - ceiling) / rows.Weight(row));
        }

        return LevelRange.Around(rows.Values[row], Branchless.Min(sds * loss.Sigma, loss.Reach));
    }

    /// <summary>Adds a row's loss to the pieces that hold its kinks. A plain piece is split at them.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly void AddAtKinks(int row, LevelRange inlier)
    {
        for (int i = pieces.NextKinked(0, inlier); i < pieces.Count; i = pieces.NextKinked(i + 1, inlier))
        {
            Piece piece = pieces[i];
            LevelRange levels = piece.Levels;
            if (piece.Bundle != 0)
            {
                Defer(i, row);
                continue;
            }

            Piece outside = piece;
            outside.Total.Least += rows.OutlierLoss(row);
            piece.Total.Add(rows.Squares(row), loss.PerUnit);
            piece.Levels = levels.Within(inlier);
            pieces[i] = piece;
            if (inlier.To < levels.To)
                Insert(i + 1, outside with { Levels = new(inlier.To, levels.To) });
            if (levels.From < inlier.From)
                Insert(i, outside with { Levels = new(levels.From, inlier.From) });
        }
    }

    /// <summary>
    /// With a minimum length of 1, the optimum after a row is the least total in the list, or the row by itself.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void FindOptimum(int row, double ceiling)
    {
        int start = row;
        best = new Parabola(ceiling, rows.Weight(row), rows.Values[row]);
        if (pieces.Count > 0)
        {
            Piece lowest = pieces[LowestPlainPiece()];
            if (lowest.Total.Least <= ceiling)
            {
                best = lowest.Total;
                start = lowest.Start;
            }
        }

        table.Best[row + 1] = best.Least;
        table.Last[row + 1] = start;
    }

    /// <summary>The piece with the least total, after opening the bundles that may hold it.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly int LowestPlainPiece()
    {
        while (true)
        {
            int index = pieces.Lowest(bundles.Any, bundleFactor: 1 + Tie);
            if (pieces[index].Bundle == 0)
                return index;
            Open(index);
        }
    }

    /// <summary>Finds the optimum that lies a minimum length after the row which the list has reached.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly void FindOptimumAfterLag(int row, double ceiling)
    {
        int end = row + table.MinLength;
        CappedRows lag = rows.Slice(row, end);
        double lagCost = fitter.Fit(lag).Cost;
        double least = ceiling + lagCost;
        int start = row;

        // The piece that is best without the lag is tried first, because it rules most others out.
        int first = pieces.Count > 0 ? LowestPlainPiece() : 0;
        for (int i = first; i < pieces.Count; i++)
            i -= TryAfterLag(i, lag, lagCost, ref least, ref start) ? 0 : 1;
        for (int i = first - 1; i >= 0; i--)
            i += TryAfterLag(i, lag, lagCost, ref least, ref start) ? 0 : 2;
        table.Best[end] = least;
        table.Last[end] = start;
    }

    /// <summary>Improves the optimum from one piece. Returns false if that is a bundle which had to be opened instead.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly bool TryAfterLag(int index, in CappedRows lag, double lagCost, ref double least, ref int start)
    {
        Piece piece = pieces[index];
        if (piece.LowerBound(loss.PerUnit) + lagCost > least)
            return true;
        double total = piece.Floor + fitter.Fit(lag, piece.Levels, piece.Total).Cost;
        if (piece.Bundle != 0)
        {
            if (total * (1 + Tie) >= least)
                return true;
            Open(index);
            return false;
        }

        if (total < least || total == least && piece.Start < start)
        {
            least = total;
            start = piece.Start;
        }

        return true;
    }

    /// <summary>Joins neighbours in pairs. Those that matter are soon opened again, and the others grow into a tree.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly void BundlePairs(int row, double ceiling)
    {
        int written = 0;
        for (int i = 0; i < pieces.Count; i++)
        {
            Piece piece = pieces[i];
            if (i + 1 < pieces.Count && IsBelow(piece, ceiling) && IsBelow(pieces[i + 1], ceiling))
            {
                Piece upper = pieces[++i];
                var gap = new LevelRange(piece.Levels.To, upper.Levels.From);
                var candidate = new Piece { Levels = gap, Total = new(ceiling, weight: 0, gap.From), Start = row };
                if (!gap.IsEmpty)
                    piece = bundles.Join(piece, candidate);
                piece = bundles.Join(piece, upper);
            }

            pieces[written++] = piece;
        }

        pieces.Truncate(written);
    }

    private readonly bool IsBelow(in Piece piece, double ceiling) => piece.UpperBound(loss.PerUnit) <= ceiling * (1 + Tie);

    [MethodImpl(Hot.Loop)]
    private readonly void Defer(int index, int row)
    {
        Piece piece = pieces[index];
        bundles.Defer(ref piece, rows, row);
        pieces[index] = piece;
    }

    /// <summary>Replaces a bundle in the list by its two halves.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly void Open(int index)
    {
        bundles.Open(pieces[index], rows, out Piece lower, out Piece upper);
        pieces[index] = upper;
        Insert(index, lower);
    }

    [MethodImpl(Hot.Loop)]
    private readonly void Insert(int index, in Piece piece)
    {
        pieces.InsertAt(index);
        pieces[index] = piece;
    }
}
