using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeomFpop.Engine.Numerics;

/// <summary>Four doubles: AVX2.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    public readonly Vector256<double> Value = value;

    public static int Count => 4;
    public static Lanes256 Indices { [MethodImpl(Hot.Inline)] get => new(Vector256<double>.Indices); }
    public double First { [MethodImpl(Hot.Inline)] get => Value.ToScalar(); }
    public uint Bits { [MethodImpl(Hot.Inline)] get => (uint)Value.ExtractMostSignificantBits(); }
    public double Least
    {
        [MethodImpl(Hot.Inline)]
        get => new Lanes128(Vector128.MinNative(Value.GetLower(), Value.GetUpper())).Least;
    }

    [MethodImpl(Hot.Inline)] public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.Value + b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.Value - b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.Value * b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.Value / b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a.Value & b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a.Value | b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes256 operator ~(Lanes256 a) => new(~a.Value);

    [MethodImpl(Hot.Inline)]
    public static Lanes256 operator <(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a.Value, b.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes256 operator >(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(b.Value, a.Value));

    [MethodImpl(Hot.Inline)] public static Lanes256 Of(double value) => new(Vector256.Create(value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Load(ref readonly double first) => new(Vector256.LoadUnsafe(in first));
    [MethodImpl(Hot.Inline)] public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 Join(Lanes256 high, Lanes256 low) => high;
    [MethodImpl(Hot.Inline)] public static Lanes256 Round(Lanes256 value) => value;
    [MethodImpl(Hot.Inline)] public static Lanes256 Where(Lanes256 mask, Lanes256 value) => value & mask;
    [MethodImpl(Hot.Inline)] public static Lanes256 Positive(Lanes256 value) => Max(value, Of(Lanes.Tiny));
    [MethodImpl(Hot.Inline)] public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.Value));
    [MethodImpl(Hot.Inline)] public static Lanes256 TopBits(Lanes256 a) => new((a.Value.AsUInt64() >>> 52).AsDouble());
    [MethodImpl(Hot.Inline)] public void Store(ref double first) => Value.StoreUnsafe(ref first);

    [MethodImpl(Hot.Inline)]
    public static Lanes256 Gather(ref readonly double first, ref readonly int indices) => new(Vector256.Create(
        Lanes128.Gather(in first, in indices).Value,
        Lanes128.Gather(in first, in Unsafe.Add(ref Unsafe.AsRef(in indices), 2)).Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes256 Select(Lanes256 mask, Lanes256 whereSet, Lanes256 whereClear) =>
        new(Vector256.ConditionalSelect(mask.Value, whereSet.Value, whereClear.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes256 FusedMultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.FusedMultiplyAdd(a.Value, b.Value, c.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes256 AddBits(Lanes256 a, Lanes256 b) => new((a.Value.AsUInt64() + b.Value.AsUInt64()).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lanes256 SubtractBits(Lanes256 a, Lanes256 b) => new((a.Value.AsUInt64() - b.Value.AsUInt64()).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lanes256 LogRatio(Lanes256 a, Lanes256 b, Lanes256 difference) => Logarithm.OfRatio(a, b, difference);
}
