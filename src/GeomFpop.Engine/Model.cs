using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Models;

namespace GeomFpop.Engine;

/// <summary>What a column is like within a segment, and so what can change between segments.</summary>
public enum Model
{
    /// <summary>Real values, with a changing mean and a fixed sd.</summary>
    Gaussian,

    /// <summary>Counts, whose variance is their mean.</summary>
    Poisson,

    /// <summary>Counts, whose variance is mean + mean² / phi.</summary>
    NegativeBinomial,
}

/// <summary>The list of models. Names, help, completion, checks and the exactness tests all read it.</summary>
internal static class ModelCatalogue
{
    /// <summary>One entry for each value of <see cref="Model"/>, in the same order.</summary>
    public static readonly SegmentModel[] All =
    [
        new Gaussian(),
        new Poisson(),
        new NegativeBinomial(),
    ];

    public static SegmentModel Of(Model kind) => All[(int)kind];

    /// <summary>The model that options and results spell this way.</summary>
    public static SegmentModel Named(string name) => All.First(model => model.Name == name);
}
