using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>One double: the path without vectors, and the way to evaluate a formula once.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct Lanes64(double value) : ILanes<Lanes64>
{
    private readonly double value = value;

    public static int Count => 1;
    public static Lanes64 Indices { [MethodImpl(Hot.Inline)] get => new(0); }
    public double First { [MethodImpl(Hot.Inline)] get => value; }
    public uint Bits { [MethodImpl(Hot.Inline)] get => (uint)(Pattern >>> 63); }
    public double Least { [MethodImpl(Hot.Inline)] get => value; }
    private ulong Pattern { [MethodImpl(Hot.Inline)] get => BitConverter.DoubleToUInt64Bits(value); }

    [MethodImpl(Hot.Inline)] public static implicit operator Lanes64(double value) => new(value);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator +(Lanes64 a, Lanes64 b) => new(a.value + b.value);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator -(Lanes64 a, Lanes64 b) => new(a.value - b.value);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator *(Lanes64 a, Lanes64 b) => new(a.value * b.value);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator /(Lanes64 a, Lanes64 b) => new(a.value / b.value);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator &(Lanes64 a, Lanes64 b) => From(a.Pattern & b.Pattern);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator |(Lanes64 a, Lanes64 b) => From(a.Pattern | b.Pattern);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator ~(Lanes64 a) => From(~a.Pattern);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator <(Lanes64 a, Lanes64 b) => From(a.value < b.value ? ~0UL : 0);
    [MethodImpl(Hot.Inline)] public static Lanes64 operator >(Lanes64 a, Lanes64 b) => b < a;
    [MethodImpl(Hot.Inline)] public static Lanes64 Of(double value) => new(value);
    [MethodImpl(Hot.Inline)] public static Lanes64 Load(ref readonly double first) => new(first);
    [MethodImpl(Hot.Inline)] public static Lanes64 Min(Lanes64 a, Lanes64 b) => new(Branchless.Min(a.value, b.value));
    [MethodImpl(Hot.Inline)] public static Lanes64 Max(Lanes64 a, Lanes64 b) => new(Branchless.Max(a.value, b.value));
    [MethodImpl(Hot.Inline)] public static Lanes64 Join(Lanes64 high, Lanes64 low) => high;
    [MethodImpl(Hot.Inline)] public static Lanes64 Round(Lanes64 value) => value;
    [MethodImpl(Hot.Inline)] public static Lanes64 Where(Lanes64 mask, Lanes64 value) => value & mask;
    [MethodImpl(Hot.Inline)] public static Lanes64 Positive(Lanes64 value) => Max(value, Lanes.Tiny);
    [MethodImpl(Hot.Inline)] public static Lanes64 Sqrt(Lanes64 a) => new(Math.Sqrt(a.value));
    [MethodImpl(Hot.Inline)] public static Lanes64 TopBits(Lanes64 a) => From(a.Pattern >>> 52);
    [MethodImpl(Hot.Inline)] public static Lanes64 AddBits(Lanes64 a, Lanes64 b) => From(a.Pattern + b.Pattern);
    [MethodImpl(Hot.Inline)] public static Lanes64 SubtractBits(Lanes64 a, Lanes64 b) => From(a.Pattern - b.Pattern);
    [MethodImpl(Hot.Inline)] public void Store(ref double first) => first = value;

    [MethodImpl(Hot.Inline)]
    public static Lanes64 Gather(ref readonly double first, ref readonly int indices) =>
        new(Unsafe.Add(ref Unsafe.AsRef(in first), (uint)indices));

    [MethodImpl(Hot.Inline)]
    public static Lanes64 Select(Lanes64 mask, Lanes64 whereSet, Lanes64 whereClear) => mask.Bits != 0 ? whereSet : whereClear;

    [MethodImpl(Hot.Inline)]
    public static Lanes64 FusedMultiplyAdd(Lanes64 a, Lanes64 b, Lanes64 c) =>
        new(Math.FusedMultiplyAdd(a.value, b.value, c.value));

    [MethodImpl(Hot.Inline)]
    public static Lanes64 LogRatio(Lanes64 a, Lanes64 b, Lanes64 difference) => Logarithm.OfRatio(a, b, difference);

    [MethodImpl(Hot.Inline)] private static Lanes64 From(ulong pattern) => new(BitConverter.UInt64BitsToDouble(pattern));
}
