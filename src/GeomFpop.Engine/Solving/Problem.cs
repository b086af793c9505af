using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Models;

namespace GeomFpop.Engine.Solving;

/// <summary>A checked series without its empty rows, and the way back to the caller's row numbers.</summary>
internal sealed class Problem
{
    private readonly HeldRows held;
    private readonly Lazy<double> saturatedCost;

    /// <param name="held">The series.</param>
    /// <param name="options">Options whose sigma and dispersion are filled in.</param>
    public Problem(HeldRows held, SegmenterOptions options)
    {
        (this.held, MinLength, Seed) = (held, options.MinLength, options.Seed);
        var models = new ColumnModel[held.Rows.ColumnCount];
        var sigma = new double[models.Length];
        for (int k = 0; k < models.Length; k++)
        {
            Model kind = options.ModelOf(k);
            sigma[k] = kind == Model.Gaussian ? SegmenterOptions.Entry(options.Sigma, k) : double.NaN;
            double phi = kind == Model.NegativeBinomial ? SegmenterOptions.Entry(options.Dispersion, k) : double.PositiveInfinity;
            models[k] = new(kind, kind == Model.Gaussian ? sigma[k] : 1, phi);
            ColumnSummary summary = held.Summaries[k];
            if ((summary.Highest - summary.Lowest) / models[k].Sigma > 1e101)
            {
                throw new SeriesException(
                    "The values span more than 1e100 times the noise sd. Give a sigma in the data's units.", column: k);
            }
        }

        Sigma = sigma.AsReadOnly();
        Whole = new Stretch(held.Rows, models, held.Summaries);
        saturatedCost = new(() =>
        {
            double cost = 0;
            for (int k = 0; k < models.Length; k++)
                cost += Models.SaturatedCost.Of(models[k], held.Rows.Column(k).Span, held.Rows.Weights.Span);
            return cost;
        });
    }

    public Stretch Whole { get; }

    public int MinLength { get; }

    public long Seed { get; }

    public IReadOnlyList<double> Sigma { get; }

    /// <summary>The number of the caller's rows.</summary>
    public int Length => held.Length;

    public double SaturatedCost => saturatedCost.Value;

    /// <summary>The caller's change point for a change after this many held rows.</summary>
    public int ChangePoint(int change) => held.RowNumber(change - 1) + 1;
}
