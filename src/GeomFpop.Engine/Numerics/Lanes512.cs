using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GeomFpop.Engine.Numerics;

/// <summary>Eight doubles: AVX-512.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    public readonly Vector512<double> Value = value;

    public static int Count => 8;
    public static Lanes512 Indices { [MethodImpl(Hot.Inline)] get => new(Vector512<double>.Indices); }
    public double First { [MethodImpl(Hot.Inline)] get => Value.ToScalar(); }
    public uint Bits { [MethodImpl(Hot.Inline)] get => (uint)Value.ExtractMostSignificantBits(); }
    public double Least
    {
        [MethodImpl(Hot.Inline)]
        get => new Lanes256(Vector256.MinNative(Value.GetLower(), Value.GetUpper())).Least;
    }

    [MethodImpl(Hot.Inline)] public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.Value + b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.Value - b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.Value * b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.Value / b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.Value & b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.Value | b.Value);
    [MethodImpl(Hot.Inline)] public static Lanes512 operator ~(Lanes512 a) => new(~a.Value);

    [MethodImpl(Hot.Inline)]
    public static Lanes512 operator <(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.Value, b.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes512 operator >(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(b.Value, a.Value));

    [MethodImpl(Hot.Inline)] public static Lanes512 Of(double value) => new(Vector512.Create(value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Load(ref readonly double first) => new(Vector512.LoadUnsafe(in first));
    [MethodImpl(Hot.Inline)] public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.Value, b.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 Join(Lanes512 high, Lanes512 low) => high;
    [MethodImpl(Hot.Inline)] public static Lanes512 Round(Lanes512 value) => value;
    [MethodImpl(Hot.Inline)] public static Lanes512 Where(Lanes512 mask, Lanes512 value) => value & mask;
    [MethodImpl(Hot.Inline)] public static Lanes512 Positive(Lanes512 value) => Max(value, Of(Lanes.Tiny));
    [MethodImpl(Hot.Inline)] public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.Value));
    [MethodImpl(Hot.Inline)] public static Lanes512 TopBits(Lanes512 a) => new((a.Value.AsUInt64() >>> 52).AsDouble());
    [MethodImpl(Hot.Inline)] public void Store(ref double first) => Value.StoreUnsafe(ref first);

    [MethodImpl(Hot.Inline)]
    public static Lanes512 Gather(ref readonly double first, ref readonly int indices) => new(Vector512.Create(
        Lanes256.Gather(in first, in indices).Value,
        Lanes256.Gather(in first, in Unsafe.Add(ref Unsafe.AsRef(in indices), 4)).Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 whereClear) =>
        new(Vector512.ConditionalSelect(mask.Value, whereSet.Value, whereClear.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes512 FusedMultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.FusedMultiplyAdd(a.Value, b.Value, c.Value));

    [MethodImpl(Hot.Inline)]
    public static Lanes512 AddBits(Lanes512 a, Lanes512 b) => new((a.Value.AsUInt64() + b.Value.AsUInt64()).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lanes512 SubtractBits(Lanes512 a, Lanes512 b) => new((a.Value.AsUInt64() - b.Value.AsUInt64()).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lanes512 LogRatio(Lanes512 a, Lanes512 b, Lanes512 difference) => Logarithm.OfRatio(a, b, difference);
}
