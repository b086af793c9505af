using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Detection;

/// <summary>What is kept of the best candidate for a column. It holds none of the rows.</summary>
internal sealed class ChosenColumn
{
    /// <param name="best">The candidate. It has not been fitted if the column is constant.</param>
    /// <param name="column">The column.</param>
    public ChosenColumn(Candidate best, StandardColumn column)
    {
        Model = ModelCatalogue.Of(best.Model);
        Name = best.Name;
        Rows = column.Count;
        MinLength = column.GivenMinLength ?? best.MinLength;
        if (column.Sd == 0)
            return;
        Sd = column.Sd;
        Factor = best.Factor;
        SigmaFloor = best.SigmaFloor * Sd;
        Wanders = best.Wanders;
        IsCorrelated = best.Fit.Shape.Correlation > Math.Max(0.1, 3 / Math.Sqrt(Rows));
        Score = best.Score + 2 * Rows * Logarithm.Of(Sd, 1);
        NoiseSd = best.Fit.NoiseSd * (best.Rows == column.Raw ? 1 : Sd);
    }

    public SegmentModel Model { get; }

    public string Name { get; }

    public int Rows { get; }

    public int MinLength { get; }

    /// <summary>The sd of all the column's values.</summary>
    public double Sd { get; } = 1;

    /// <inheritdoc cref="Candidate.Factor"/>
    public double Factor { get; } = 1;

    /// <summary>The floor in the input's units.</summary>
    public double SigmaFloor { get; }

    /// <inheritdoc cref="Candidate.Wanders"/>
    public bool Wanders { get; }

    public bool IsCorrelated { get; }

    /// <summary>The candidate's score in the input's units, so that it can be compared with and without a season.</summary>
    public double Score { get; }

    /// <summary>The usual size of a residual, in the input's units.</summary>
    public double NoiseSd { get; }
}
