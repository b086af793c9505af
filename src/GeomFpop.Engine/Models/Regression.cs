using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Modelling.Lines;

namespace GeomFpop.Engine.Models;

/// <summary>
/// An intercept and a coefficient for each covariate and lag, with a fixed sd. A segment costs its squares over sigma².
/// </summary>
internal sealed record Regression : LinearModel
{
    public override Model Kind => Model.Regression;

    public override string Name => "regression";

    public override bool UsesCovariates => true;

    public override int SumCount => 18;

    public override ReadOnlyMemory<double>[] Inputs(Series series, int column, SegmenterOptions options)
    {
        ReadOnlyMemory<double>[] inputs = [.. series.Inputs.Covariates, .. series.Inputs.Lags[column]];
        return inputs.Length switch
        {
            0 => throw new SeriesException("The model regression needs covariates or lags. Give one of them, or both."),
            > SegmenterOptions.MaxInputs => throw new SeriesException(
                $"The model regression takes at most {SegmenterOptions.MaxInputs} covariates and lags together, and there are "
                + $"{inputs.Length}. Choose fewer."),
            _ => inputs,
        };
    }

    public override void CheckCells(Series series, int column)
    {
        ModelInputs.CheckSize(series, series.Column(column), "value", column);
        foreach (ReadOnlyMemory<double> covariate in series.Inputs.Covariates)
            ModelInputs.CheckSize(series, covariate, "covariate", column);
    }

    public override ModelledColumn Bind(Series series, int column, ColumnSummary summary, SegmenterOptions options)
    {
        Series rows = series.Only(column, Inputs(series, column, options));
        return new(this with { InputCount = rows.ColumnCount - 1 }, rows, summary);
    }

    public override IEnumerable<Parameter> Parameters(int[] columns) => Enumerable.Range(0, InputCount)
        .Select(k => new Parameter(columns[0], "coefficients", k)).Prepend(new(columns[0], "intercept"));
}
