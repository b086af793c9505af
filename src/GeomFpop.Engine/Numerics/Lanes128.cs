using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeomFpop.Engine.Numerics;

/// <summary>Two doubles: SSE or NEON.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    public readonly Vector128<double> Value = value;

    public static int Count => 2;
    public static Lanes128 Indices { [MethodImpl(Hot.Inline)] get => new(Vector128<double>.Indices); }
    public double First { [MethodImpl(Hot.Inline)] get => Value.ToScalar(); }
    public uint Bits { [MethodImpl(Hot.Inline)] get => (uint)Value.ExtractMostSignificantBits(); }
    public double Least
    {
        [MethodImpl(Hot.Inline)]
        get => Branchless.Min(Value[0], Value[1]);
    }

    [MethodImpl(Hot.Inline)] public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.Value + b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.Value - b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.Value * b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.Value / b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a.Value & b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a.Value | b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes128 operator ~(Lanes128 a) => new(~a.Value);

    [MethodImpl(Hot.Inline)]
    public static Lanes128 operator <(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(a.Value, b.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes128 operator >(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(b.Value, a.Value));

    [MethodImpl(Hot.Inline)] public static Lanes128 Of(double value) => new(Vector128.Create(value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Load(ref readonly double first) => new(Vector128.LoadUnsafe(in first));
    [MethodImpl(Hot.Inline)] public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 Join(Lanes128 high, Lanes128 low) => high;
    [MethodImpl(Hot.Inline)] public static Lanes128 Round(Lanes128 value) => value;
    [MethodImpl(Hot.Inline)] public static Lanes128 Where(Lanes128 mask, Lanes128 value) => value & mask;
    [MethodImpl(Hot.Inline)] public static Lanes128 Positive(Lanes128 value) => Max(value, Of(Lanes.Tiny));
    [MethodImpl(Hot.Inline)] public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.Value));
    [MethodImpl(Hot.Inline)] public static Lanes128 TopBits(Lanes128 a) => new((a.Value.AsUInt64() >>> 52).AsDouble());
    [MethodImpl(Hot.Inline)] public void Store(ref double first) => Value.StoreUnsafe(ref first);

    [MethodImpl(Hot.Inline)]
    public static Lanes128 Gather(ref readonly double first, ref readonly int indices) => new(Vector128.Create(
        Lanes64.Gather(in first, in indices).First,
        Lanes64.Gather(in first, in Unsafe.Add(ref Unsafe.AsRef(in indices), 1)).First));

    [MethodImpl(Hot.Inline)]
    public static Lanes128 Select(Lanes128 mask, Lanes128 whereSet, Lanes128 whereClear) =>
        new(Vector128.ConditionalSelect(mask.Value, whereSet.Value, whereClear.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes128 FusedMultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.FusedMultiplyAdd(a.Value, b.Value, c.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes128 AddBits(Lanes128 a, Lanes128 b) => new((a.Value.AsUInt64() + b.Value.AsUInt64()).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lanes128 SubtractBits(Lanes128 a, Lanes128 b) => new((a.Value.AsUInt64() - b.Value.AsUInt64()).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lanes128 LogRatio(Lanes128 a, Lanes128 b, Lanes128 difference) => Logarithm.OfRatio(a, b, difference);
}
