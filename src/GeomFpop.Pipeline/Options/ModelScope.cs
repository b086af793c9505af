using GeomFpop.Engine;
using GeomFpop.Engine.Modelling;

namespace GeomFpop.Pipeline.Options;

/// <summary>The models that an option belongs to.</summary>
/// <param name="includes">Picks them from the catalogue. A message suggests the first.</param>
internal sealed class ModelScope(Predicate<SegmentModel> includes)
{
    /// <summary>The model of a job that gives no <c>--model</c>.</summary>
    public const Model DefaultModel = Model.Gaussian;

    public static readonly ModelScope OnlyGaussian = new(model => model.Kind == Model.Gaussian);

    /// <summary>The models that have a noise sd.</summary>
    public static readonly ModelScope WithSigma = Of(ScaleOption.Sigma);

    /// <summary>The models that explain a column by covariates and by its own earlier values.</summary>
    public static readonly ModelScope WithCovariates = new(model => model.UsesCovariates);

    private readonly SegmentModel[] models = Array.FindAll(ModelCatalogue.All, includes);

    private string Title => models is [var only]
        ? $"the {only.Title} model"
        : $"the models {Names.Sentence(models.Select(model => model.Name), "and")}";

    /// <summary>The models that take their scale from an option.</summary>
    public static ModelScope Of(ScaleOption scale) => new(model => model.ScaleOption == scale);

    /// <summary>Whether some column of the analysis has one of the models.</summary>
    public bool AppliesTo(Analysis analysis) => analysis.Options.Models.Any(Includes);

    /// <summary>Refuses an option that no column of the analysis would use.</summary>
    /// <param name="analysis">The job that was given the option.</param>
    /// <param name="option">The option.</param>
    /// <param name="subject">What the message calls it, such as <c>--sigma</c> or <c>--outliers clip</c>.</param>
    /// <exception cref="UsageException">No column has one of the models.</exception>
    public void Check(Analysis analysis, OptionRow option, string subject)
    {
        if (AppliesTo(analysis))
            return;

        // A user who moved away from the default model did so on purpose. Any other has probably forgotten --model.
        string message = Includes(DefaultModel) || analysis.ChoosesModels
            ? $"{subject} belongs to {Title}, and --model is {analysis.ModelText}. Leave it out."
            : $"{subject} belongs to {Title}. Add --model {models[0].Name}, or leave it out.";
        throw new UsageException(message, option.Name, "--model");
    }

    private bool Includes(Model kind) => includes(ModelCatalogue.Of(kind));
}
