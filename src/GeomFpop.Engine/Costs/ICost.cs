using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The cost of segments, up to an amount for each row that no segmentation changes.</summary>
/// <remarks>Searches are generic over a struct of this kind, so the JIT puts the formula inside their loops.</remarks>
internal interface ICost<TSelf> where TSelf : struct, ICost<TSelf>
{
    /// <summary>Whether every column is Gaussian with unit weights. The JIT drops the code that this rules out.</summary>
    static virtual bool IsPlain => false;

    /// <summary>Whether every column is Gaussian, in doubles.</summary>
    static virtual bool IsGaussian => TSelf.IsPlain;

    /// <summary>Whether some columns are counts, in doubles. Their logarithms are worth avoiding.</summary>
    static virtual bool HasExpansions => false;

    /// <summary>Whether the sums have low parts.</summary>
    static virtual bool IsWide => false;

    static abstract TSelf Over(Sums sums);

    /// <summary>A lane whose segment has no rows gives a meaningless value, which may be NaN.</summary>
    T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>;
}
