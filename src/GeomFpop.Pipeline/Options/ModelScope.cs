using GeomFpop.Engine;

namespace GeomFpop.Pipeline.Options;

/// <summary>The models that an option belongs to.</summary>
/// <param name="title">What a message calls them, such as "the Gaussian model".</param>
/// <param name="models">The models. A message suggests the first.</param>
internal sealed class ModelScope(string title, params Model[] models)
{
    /// <summary>The model of a job that gives no <c>--model</c>.</summary>
    public const Model DefaultModel = Model.Gaussian;

    public static readonly ModelScope Gaussian = new("the Gaussian model", Model.Gaussian);

    public static readonly ModelScope NegativeBinomial = new("the negative binomial model", Model.NegativeBinomial);

    /// <summary>Whether some column of the analysis has one of the models.</summary>
    public bool AppliesTo(Analysis analysis) => analysis.Options.Models.Any(models.Contains);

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
        string message = models.Contains(DefaultModel)
            ? $"{subject} belongs to {title}, and --model is {analysis.ModelText}. Leave it out."
            : $"{subject} belongs to {title}. Add --model {Names.Of(models[0])}, or leave it out.";
        throw new UsageException(message, option.Name, "--model");
    }
}
