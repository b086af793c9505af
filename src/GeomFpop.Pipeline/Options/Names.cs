using GeomFpop.Engine;

namespace GeomFpop.Pipeline.Options;

/// <summary>How options and results spell the engine's choices.</summary>
internal static class Names
{
    public const string Auto = "auto";
    public const string None = "none";

    public static readonly (string Name, Model Value)[] Models =
        Array.ConvertAll(ModelCatalogue.All, model => (model.Name, model.Kind));

    public static readonly (string Name, NoiseEstimator Value)[] Noises =
        [("mad", NoiseEstimator.Mad), ("hall", NoiseEstimator.Hall), ("long-run", NoiseEstimator.LongRun)];

    public static string Of(Model model) => ModelCatalogue.Of(model).Name;

    /// <summary>The columns' models as <c>--model</c> takes them: one name if they are all the same.</summary>
    public static string Of(IReadOnlyList<Model> models) =>
        string.Join(',', (models.Distinct().Count() == 1 ? models.Take(1) : models).Select(Of));

    /// <summary>Every model's name, for a line of help.</summary>
    public static string ModelChoices =>
        Sentence(Models.Select(model => model.Value == ModelScope.DefaultModel ? $"{model.Name} (default)" : model.Name), "or");

    /// <summary>Lists two or more names as a sentence does: "a, b or c".</summary>
    public static string Sentence(IEnumerable<string> names, string conjunction)
    {
        string[] all = [.. names];
        return $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }
}
