using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Capped;

/// <summary>Lets one piece stand for many, while bounds show that none of them is the best or is to be pruned.</summary>
/// <remarks>
/// A bundle's total is its piece's parabola, plus its halves as they were when they were joined, plus the loss of its deferred
/// rows. A row is deferred if it has a kink within the bundle. A plain piece that defers a row becomes a bundle without halves.
/// </remarks>
internal sealed class Bundles(CappedLoss loss)
{
    private readonly Stack<int> unused = new();
    private readonly Stack<int> discarded = new();

    /// <summary>Entry 0 is not used, since that number marks a plain piece.</summary>
    private Contents[] contents = new Contents[2];

    private int count = 1;

    /// <summary>Whether any bundle is in use.</summary>
    public bool Any { [MethodImpl(Hot.Inline)] get => count - 1 > unused.Count; }

    /// <summary>Bundles two pieces, the second of which starts where the first ends.</summary>
    [MethodImpl(Hot.Loop)]
    public Piece Join(in Piece lower, in Piece upper)
    {
        int number = Create();
        ref Contents bundle = ref contents[number];
        bundle.HasHalves = true;
        bundle.Lower = lower;
        bundle.Upper = upper;
        return new Piece
        {
            Levels = new(lower.Levels.From, upper.Levels.To),
            Total = new(least: 0, weight: 0, anchor: lower.Levels.From),
            Floor = Math.Min(lower.LowerBound(loss.PerUnit), upper.LowerBound(loss.PerUnit)),
            Ceiling = Math.Max(lower.UpperBound(loss.PerUnit), upper.UpperBound(loss.PerUnit)),
            Bundle = number,
        };
    }

    /// <summary>Adds the loss of a row that has a kink within the piece.</summary>
    [MethodImpl(Hot.Loop)]
    public void Defer(ref Piece piece, in CappedRows rows, int row)
    {
        if (piece.Bundle == 0)
            piece.Bundle = Create();
        (contents[piece.Bundle].Deferred ??= []).Add(row);
        double uncapped = rows.Squares(row).LeastBetween(piece.Levels.From, piece.Levels.To, loss.PerUnit);
        piece.Floor += Branchless.Min(uncapped, rows.OutlierLoss(row));
        piece.Ceiling += rows.OutlierLoss(row);
    }

    /// <summary>Replaces a bundle by two pieces, either of which may be a bundle.</summary>
    [MethodImpl(Hot.Loop)]
    public void Open(Piece piece, in CappedRows rows, out Piece lower, out Piece upper)
    {
        ref Contents bundle = ref contents[piece.Bundle];
        List<int>? deferred = bundle.Deferred;
        if (bundle.HasHalves)
        {
            lower = bundle.Lower;
            upper = bundle.Upper;
            lower.Total.Add(piece.Total, loss.PerUnit);
            upper.Total.Add(piece.Total, loss.PerUnit);
        }
        else
        {
            // The middle row's kink halves the others, as a pivot does, even if the values rise or fall steadily.
            LevelRange inlier = rows.InlierLevels(deferred![deferred.Count / 2]);
            lower = upper = piece with { Floor = 0, Ceiling = 0, Bundle = 0 };
            lower.Levels.To = upper.Levels.From = inlier.From > piece.Levels.From ? inlier.From : inlier.To;
        }

        for (int i = 0; i < deferred?.Count; i++)
        {
            AddRow(ref lower, rows, deferred[i]);
            AddRow(ref upper, rows, deferred[i]);
        }

        unused.Push(piece.Bundle);
    }

    /// <summary>Frees a bundle that is pruned, and all those within it.</summary>
    public void Discard(in Piece piece)
    {
        discarded.Push(piece.Bundle);
        while (discarded.TryPop(out int number))
        {
            if (number == 0)
                continue;
            unused.Push(number);
            discarded.Push(contents[number].Lower.Bundle);
            discarded.Push(contents[number].Upper.Bundle);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void AddRow(ref Piece piece, in CappedRows rows, int row)
    {
        LevelRange inlier = rows.InlierLevels(row);
        if (inlier.Covers(piece.Levels))
            piece.Total.Add(rows.Squares(row), loss.PerUnit);
        else if (inlier.Misses(piece.Levels))
            piece.Total.Least += rows.OutlierLoss(row);
        else
            Defer(ref piece, rows, row);
    }

    private int Create()
    {
        if (!unused.TryPop(out int number))
            number = count++;
        if (number == contents.Length)
            Array.Resize(ref contents, 2 * number);

        // A short list is used again. A long one is let go, or in time every entry would hold one.
        List<int>? deferred = contents[number].Deferred is { Capacity: <= 16 } list ? list : null;
        deferred?.Clear();
        contents[number] = new Contents { Deferred = deferred };
        return number;
    }

    private struct Contents
    {
        public List<int>? Deferred;
        public bool HasHalves;
        public Piece Lower;
        public Piece Upper;
    }
}
