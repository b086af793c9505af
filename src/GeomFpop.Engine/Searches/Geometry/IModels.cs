namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>Tells the compiler whether every column is Gaussian.</summary>
/// <remarks>A loop that is compiled without the calls to other models' formulas keeps its values in registers.</remarks>
internal interface IModels
{
    static abstract bool AreGaussian { get; }
}

/// <summary>Every column is Gaussian.</summary>
internal readonly struct AllGaussian : IModels
{
    public static bool AreGaussian => true;
}

/// <summary>Each column's model is looked up at run time.</summary>
internal readonly struct AnyModel : IModels
{
    public static bool AreGaussian => false;
}
