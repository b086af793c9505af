using System.Numerics;

namespace GeomFpop.Engine.Numerics;

/// <summary>The arithmetic that a model's formula needs, at any vector width and in either precision.</summary>
internal interface IReal<T> :
    IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
    where T : struct, IReal<T>
{
    static abstract T Of(double value);

    /// <summary>
    /// The value, or <see cref="Lanes.Tiny"/> if that is larger, so that it can be divided by or have a logarithm.
    /// </summary>
    static abstract T Positive(T value);

    /// <summary>ln(a / b) for positive a and b. The caller gives a - b, which it can often find without cancellation.</summary>
    static abstract T LogRatio(T a, T b, T difference);
}

/// <summary>A number for each lane of <typeparamref name="T"/>: the lanes themselves, or their <see cref="Wide{T}"/>.</summary>
/// <remarks>
/// A formula does the steps that cancel in this type, and the rest in plain lanes. To tell the two apart, compare the types: the
/// JIT then drops the other branch before it inlines anything.
/// </remarks>
internal interface INumber<TSelf, T> : IReal<TSelf> where TSelf : struct, INumber<TSelf, T>
{
    /// <summary>The sum of a high and a low part. Plain lanes ignore the low one.</summary>
    static abstract TSelf Join(T high, T low);

    /// <summary>The nearest doubles.</summary>
    static abstract T Round(TSelf value);

    /// <summary>The value in the lanes where the mask is set, and 0 in the others.</summary>
    static abstract TSelf Where(T mask, TSelf value);
}

/// <summary>A vector of doubles.</summary>
/// <remarks>
/// Every operation is correctly rounded and works lane by lane, so a lane's result is the same at every width.
/// A comparison gives a mask: all bits set in the lanes where it holds.
/// </remarks>
internal interface ILanes<T> : INumber<T, T> where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2 and so on.</summary>
    static abstract T Indices { get; }

    double First { get; }

    /// <summary>One bit for each lane of a mask.</summary>
    uint Bits { get; }

    /// <summary>The smallest lane.</summary>
    double Least { get; }

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ~(T a);

    static abstract T operator <(T a, T b);

    static abstract T operator >(T a, T b);

    /// <summary>Reads without a bounds check. Arrays from <see cref="Lanes.Allocate"/> are padded for it.</summary>
    static abstract T Load(ref readonly double first);

    static abstract T Gather(ref readonly double first, ref readonly int indices);

    /// <summary>The smaller one. What a NaN gives depends on the processor, so callers keep them out.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger one. What a NaN gives depends on the processor, so callers keep them out.</summary>
    static abstract T Max(T a, T b);

    static abstract T Sqrt(T a);

    static abstract T Select(T mask, T whereSet, T whereClear);

    /// <summary>a b + c, rounded once. It is slow on processors without the instruction, so only wide numbers use it.</summary>
    static abstract T FusedMultiplyAdd(T a, T b, T c);

    /// <summary>Adds the bit patterns as integers.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>Subtracts the bit patterns as integers.</summary>
    static abstract T SubtractBits(T a, T b);

    /// <summary>Moves the sign and exponent bits to the low end.</summary>
    static abstract T TopBits(T a);

    void Store(ref double first);
}
