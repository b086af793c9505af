using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Capped;

/// <summary>Pieces in order of level, held field by field so that the kernels take four at a time.</summary>
/// <remarks>
/// Most pieces come and go at the two ends, so the list lies in the middle of its array, and an edit moves the shorter side.
/// Each field is a run of that array. A kernel may read and overwrite the entries just outside the list.
/// </remarks>
internal sealed class PieceList(CappedLoss loss)
{
    private const int FieldCount = (int)Field.Bundle + 1;
    private const int FirstCapacity = 72;

    private double[] cells = new double[FieldCount * FirstCapacity];
    private int capacity = FirstCapacity;
    private int head = FirstCapacity / 2;

    private enum Field
    {
        From,
        To,
        Least,
        Weight,
        Anchor,
        Offset,
        Floor,
        Ceiling,
        Start,
        Bundle,
    }

    public int Count { [MethodImpl(Hot.Inline)] get; [MethodImpl(Hot.Inline)] private set; }

    private Cursor First { [MethodImpl(Hot.Inline)] get => new(ref cells.At(head), capacity); }

    public Piece this[int index]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            Cursor at = First.Skip(index);
            return new Piece
            {
                Levels = new(at[Field.From], at[Field.To]),
                Total = new(at[Field.Least], at[Field.Weight], at[Field.Anchor], at[Field.Offset]),
                Floor = at[Field.Floor],
                Ceiling = at[Field.Ceiling],
                Start = double.ConvertToIntegerNative<int>(at[Field.Start]),
                Bundle = double.ConvertToIntegerNative<int>(at[Field.Bundle]),
            };
        }

        [MethodImpl(Hot.Inline)]
        set
        {
            Cursor at = First.Skip(index);
            at[Field.From] = value.Levels.From;
            at[Field.To] = value.Levels.To;
            at[Field.Least] = value.Total.Least;
            at[Field.Weight] = value.Total.Weight;
            at[Field.Anchor] = value.Total.Anchor;
            at[Field.Offset] = value.Total.OffsetInSds;
            at[Field.Floor] = value.Floor;
            at[Field.Ceiling] = value.Ceiling;
            at[Field.Start] = value.Start;
            at[Field.Bundle] = value.Bundle;
        }
    }

    /// <summary>Makes a place for a piece, which the caller then sets.</summary>
    [MethodImpl(Hot.Inline)]
    public void InsertAt(int index)
    {
        if (head <= Lanes.MaxCount || head + Count + Lanes.MaxCount >= capacity)
            Recentre();
        if (2 * index < Count)
            Move(head--, index, -1);
        else
            Move(head + index, Count - index, 1);
        Count++;
    }

    [MethodImpl(Hot.Inline)]
    public void RemoveAt(int index)
    {
        Count--;
        if (2 * index < Count)
            Move(head++, index, 1);
        else
            Move(head + index + 1, Count - index, -1);
    }

    public void Truncate(int count) => Count = count;

    /// <summary>
    /// Narrows each plain piece to the levels at which it is below a ceiling, and removes those that are left empty. Then adds a
    /// row's loss to each piece in which it has no kink, and returns whether there are others.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public bool PruneAndAdd(double ceiling, double value, double weight, LevelRange inlier)
    {
        Lanes256 limit = Lanes256.Of(ceiling), sigma = Lanes256.Of(loss.Sigma), perUnit = Lanes256.Of(loss.PerUnit);
        Lanes256 rowValue = Lanes256.Of(value), rowWeight = Lanes256.Of(weight), outlierLoss = Lanes256.Of(weight * loss.Most);
        Lanes256 inlierFrom = Lanes256.Of(inlier.From), inlierTo = Lanes256.Of(inlier.To);
        Lanes256 kinked = default;
        int emptied = 0;
        Cursor at = First;
        for (int left = Count; left > 0; left -= Lanes256.Count, at = at.Skip(Lanes256.Count))
        {
            FourParabolas total = at.LoadTotals();
            Lanes256 isPlain = at.Load(Field.Bundle) < Lanes256.Of(1);
            Lanes256 sds = Lanes256.Sqrt(Lanes256.Max(limit - total.Least, default) / total.Weight);
            Lanes256 first = total.Anchor + (total.OffsetInSds - sds) * sigma;
            Lanes256 last = total.Anchor + (total.OffsetInSds + sds) * sigma;
            Lanes256 from = at.Load(Field.From), to = at.Load(Field.To);
            from = Lanes256.Select(isPlain & (first > from), first, from);
            to = Lanes256.Select(isPlain & (last < to), NextAbove(last), to);
            to = Lanes256.Select(isPlain & ~(total.Least < limit), from, to);
            from.Store(ref at[Field.From]);
            to.Store(ref at[Field.To]);

            Lanes256 leavesInlier = (from < inlierFrom) | (to > inlierTo);
            Lanes256 meetsInlier = (from < inlierTo) & (to > inlierFrom);
            at.StoreTotals(total.Plus(rowValue, rowWeight & ~leavesInlier, outlierLoss & ~meetsInlier & leavesInlier, perUnit));

            Lanes256 isListed = Lanes256.Indices < Lanes256.Of(left), isKept = from < to;
            kinked |= isListed & isKept & leavesInlier & meetsInlier;
            emptied += BitOperations.PopCount((isListed & ~isKept).Bits);
        }

        bool anyIsKinked = kinked.Bits != 0;
        if (emptied > 0)
            RemoveEmpty(emptied);
        return anyIsKinked;
    }

    /// <summary>The first piece from an index on that holds a kink of a row, or an index past the list.</summary>
    [MethodImpl(Hot.Inline)]
    public int NextKinked(int index, LevelRange inlier)
    {
        Lanes256 inlierFrom = Lanes256.Of(inlier.From), inlierTo = Lanes256.Of(inlier.To);
        for (; index < Count; index += Lanes256.Count)
        {
            Lanes256 from = First.Skip(index).Load(Field.From), to = First.Skip(index).Load(Field.To);
            uint found = (((from < inlierFrom) | (to > inlierTo)) & (from < inlierTo) & (to > inlierFrom)).Bits;
            if (found != 0)
                return index + BitOperations.TrailingZeroCount(found);
        }

        return index;
    }

    /// <summary>
    /// Finds the first wanted levels that no piece holds, from the gap before an index on. Returns the index at which they would
    /// be inserted, or -1.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public int NextGap(int index, LevelRange wanted, out LevelRange gap)
    {
        for (; index <= Count; index += Lanes256.Count)
        {
            Lanes256 indices = Lanes.From<Lanes256>(index), count = Lanes256.Of(Count);
            Lanes256 from = Lanes256.Of(wanted.From), to = Lanes256.Of(wanted.To);
            from = Lanes256.Select(indices > default(Lanes256), Lanes256.Max(First.Skip(index - 1).Load(Field.To), from), from);
            to = Lanes256.Select(indices < count, Lanes256.Min(First.Skip(index).Load(Field.From), to), to);
            uint found = ((from < to) & ~(indices > count)).Bits;
            if (found != 0)
            {
                int lane = BitOperations.TrailingZeroCount(found);
                gap = new LevelRange(from.Value[lane], to.Value[lane]);
                return index + lane;
            }
        }

        gap = default;
        return -1;
    }

    /// <summary>The first bundle from an index on whose upper bound is above a limit, or an index past the list.</summary>
    [MethodImpl(Hot.Loop)]
    public int NextBundleAbove(int index, double limit)
    {
        var perUnit = Lanes256.Of(loss.PerUnit);
        for (; index < Count; index += Lanes256.Count)
        {
            Cursor at = First.Skip(index);
            FourParabolas total = at.LoadTotals();
            var sds = Lanes256.Max(
                default(Lanes256) - total.SdsTo(at.Load(Field.From), perUnit), total.SdsTo(at.Load(Field.To), perUnit));
            Lanes256 bound = at.Load(Field.Ceiling) + total.Least + total.Weight * sds * sds;
            uint found = ((bound > Lanes256.Of(limit)) & (at.Load(Field.Bundle) > default(Lanes256))).Bits;
            if (found != 0)
                return index + BitOperations.TrailingZeroCount(found);
        }

        return index;
    }

    /// <summary>
    /// The piece with the least total. A bundle counts with its lower bound times a factor. There must be a piece.
    /// </summary>
    /// <remarks>
    /// A plain piece is nowhere below its candidate's true total, so its vertex counts even outside its levels.
    /// </remarks>
    [MethodImpl(Hot.Inline)]
    public int Lowest(bool hasBundles, double bundleFactor)
    {
        var least = new Least<Lanes256>();
        for (int index = 0; index < Count; index += Lanes256.Count)
        {
            Cursor at = First.Skip(index);
            Lanes256 bound = at.Load(Field.Least);
            if (hasBundles)
            {
                FourParabolas total = at.LoadTotals();
                var perUnit = Lanes256.Of(loss.PerUnit);
                var sds = Lanes256.Max(
                    total.SdsTo(at.Load(Field.From), perUnit), default(Lanes256) - total.SdsTo(at.Load(Field.To), perUnit));
                sds = Lanes256.Max(sds, default);
                Lanes256 ofBundle = (at.Load(Field.Floor) + bound + total.Weight * sds * sds) * Lanes256.Of(bundleFactor);
                bound = Lanes256.Select(at.Load(Field.Bundle) > default(Lanes256), ofBundle, bound);
            }

            least.Offer(bound, index, Count);
        }

        return least.Result.Item2;
    }

    /// <summary>The next double above each lane, as in <see cref="LevelRange.Closed"/>.</summary>
    [MethodImpl(Hot.Inline)]
    private static Lanes256 NextAbove(Lanes256 level) =>
        Lanes256.AddBits(level + default(Lanes256), (level < default(Lanes256)) | Lanes256.Of(double.Epsilon));

    /// <summary>Looks from both ends inwards, since that is where most pieces are pruned.</summary>
    [MethodImpl(Hot.Loop)]
    private void RemoveEmpty(int number)
    {
        for (; number > 0 && IsEmpty(0); number--)
            RemoveAt(0);
        for (int index = Count - 1; number > 0; index--)
        {
            if (IsEmpty(index))
            {
                RemoveAt(index);
                number--;
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private bool IsEmpty(int index) => !(First.Skip(index)[Field.From] < First.Skip(index)[Field.To]);

    [MethodImpl(Hot.Inline)]
    private void Move(int start, int length, int distance)
    {
        if (length > 0)
            MoveFields(start, length, distance);
    }

    [MethodImpl(Hot.Loop)]
    private void MoveFields(int start, int length, int distance)
    {
        for (int field = 0; field < FieldCount; field++, start += capacity)
            cells.AsSpan(start, length).CopyTo(cells.AsSpan(start + distance));
    }

    private void Recentre()
    {
        int newCapacity = Math.Max(capacity, 4 * Count);
        int newHead = (newCapacity - Count) / 2;
        double[] newCells = newCapacity > capacity ? new double[FieldCount * newCapacity] : cells;
        for (int field = 0; field < FieldCount; field++)
            Array.Copy(cells, field * capacity + head, newCells, field * newCapacity + newHead, Count);
        cells = newCells;
        capacity = newCapacity;
        head = newHead;
    }

    /// <summary>The fields of one piece, and of those after it.</summary>
    private readonly ref struct Cursor
    {
        private readonly ref double first;
        private readonly nint capacity;

        [MethodImpl(Hot.Inline)]
        public Cursor(ref double first, nint capacity)
        {
            this.first = ref first;
            this.capacity = capacity;
        }

        public ref double this[Field field] { [MethodImpl(Hot.Inline)] get => ref Unsafe.Add(ref first, (int)field * capacity); }

        [MethodImpl(Hot.Inline)]
        public Cursor Skip(int pieces) => new(ref Unsafe.Add(ref first, pieces), capacity);

        [MethodImpl(Hot.Inline)]
        public Lanes256 Load(Field field) => Lanes256.Load(in this[field]);

        [MethodImpl(Hot.Inline)]
        public FourParabolas LoadTotals() => new(Load(Field.Least), Load(Field.Weight), Load(Field.Anchor), Load(Field.Offset));

        [MethodImpl(Hot.Inline)]
        public void StoreTotals(FourParabolas totals)
        {
            totals.Least.Store(ref this[Field.Least]);
            totals.Weight.Store(ref this[Field.Weight]);
            totals.Anchor.Store(ref this[Field.Anchor]);
            totals.OffsetInSds.Store(ref this[Field.Offset]);
        }
    }
}
