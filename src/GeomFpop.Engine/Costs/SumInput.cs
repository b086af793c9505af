using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>One column of a model's rows, less a centre and divided by a unit. Centred inputs round less.</summary>
internal readonly record struct SumInput(int Column, double Centre = 0, double Unit = 1)
{
    /// <summary>Makes the centre a line: it rises by this much for each unit of column 1.</summary>
    public double Slope { get; init; }

    /// <summary>The value of column 1 at which that line is at <see cref="Centre"/>.</summary>
    public double SlopeFrom { get; init; }
}

/// <summary>Reads four rows of an input at a time, in doubles or in wide precision. An absent input reads as 1.</summary>
internal readonly ref struct InputReader<TNumber>(Series rows, SumInput? input) where TNumber : struct, INumber<TNumber, Lanes256>
{
    private readonly ReadOnlySpan<double> cells = input is { } present ? rows.Column(present.Column).Span : [];
    private readonly ReadOnlySpan<double> positions = input is { Slope: not 0 } ? rows.Column(1).Span : [];
    private readonly double centre = input?.Centre ?? 0;
    private readonly double slope = input?.Slope ?? 0;
    private readonly double slopeFrom = input?.SlopeFrom ?? 0;
    private readonly TNumber scale = TNumber.Of(1) / TNumber.Of(input?.Unit ?? 1);

    /// <summary>For wide precision, whose arithmetic is too long to be inlined.</summary>
    [MethodImpl(Hot.Loop)]
    public TNumber Read(int first) => ReadInline(first);

    [MethodImpl(Hot.Inline)]
    public TNumber ReadInline(int first)
    {
        if (cells.IsEmpty)
            return TNumber.Of(1);
        TNumber centred = TNumber.Join(FourCells.Read(cells, first), default) - TNumber.Of(centre);
        if (!positions.IsEmpty)
            centred -= TNumber.Of(slope) * (TNumber.Join(FourCells.Read(positions, first), default) - TNumber.Of(slopeFrom));
        return centred * scale;
    }
}
