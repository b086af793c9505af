using GeomFpop.Engine;

namespace GeomFpop.Pipeline.Options;

/// <summary>How options and results spell the engine's choices.</summary>
internal static class Names
{
    public static readonly (string Name, Model Value)[] Models =
        Array.ConvertAll(ModelCatalogue.All, model => (model.Name, model.Kind));

    public static readonly (string Name, NoiseEstimator Value)[] Noises =
        [("mad", NoiseEstimator.Mad), ("hall", NoiseEstimator.Hall), ("long-run", NoiseEstimator.LongRun)];

    public static string Of(Model model) => ModelCatalogue.Of(model).Name;
}
