using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Detection;

/// <summary>One segmentation of a column under a candidate, with its residuals.</summary>
internal sealed class CandidateFit
{
    private readonly double logOfSds;

    /// <param name="candidate">The candidate.</param>
    /// <param name="segmentation">What it found.</param>
    /// <param name="buffer">Takes the residuals. It has an entry for each row.</param>
    public CandidateFit(Candidate candidate, Segmentation segmentation, double[] buffer)
    {
        Segmentation = segmentation;
        Residuals = buffer;
        Parameters = (candidate.ParameterCount + 1) * segmentation.Segments.Count - 1;
        foreach (Segment segment in segmentation.Segments)
        {
            (double intercept, double slope, double sd) = candidate.Describe(segment);
            Fill(candidate.Rows, segment.Rows, intercept, slope, 1 / sd);
            logOfSds += segment.Count * Logarithm.Of(sd, 1);
        }

        Shape = ResidualShape.Of(buffer);
    }

    public Segmentation Segmentation { get; }

    /// <summary>Each row's distance from the fit, over its segment's sd. The candidate's next fit overwrites them.</summary>
    public double[] Residuals { get; }

    public ResidualShape Shape { get; }

    /// <summary>How many numbers were fitted, with the places of the changes.</summary>
    public int Parameters { get; }

    public int Changes => Segmentation.ChangePoints.Count;

    /// <summary>The usual size of a residual, in the units of the candidate's rows.</summary>
    public double NoiseSd => Math.Sqrt(Shape.Variance) * Math.Exp(logOfSds / Shape.Count);

    /// <summary>The Bayesian information criterion, with noise in which each row is correlated with the one before.</summary>
    public double Bic(double leastVariance) =>
        Shape.Count * Logarithm.Of(Shape.Innovation + leastVariance, 1) + 2 * logOfSds
        + Parameters * Logarithm.Of(Shape.Count, 1);

    [MethodImpl(Hot.Loop)]
    private void Fill(Series rows, Range segment, double intercept, double slope, double perSd)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span, weights = rows.Weights.Span, positions = rows.Inputs.Positions.Span;
        double[] residuals = Residuals;
        for (int row = segment.Start.Value; row < segment.End.Value; row++)
        {
            double fitted = intercept + slope * (positions.IsEmpty ? row + 1 : positions[row]);
            residuals[row] = (values[row] - fitted) * (weights.IsEmpty ? perSd : perSd * Math.Sqrt(weights[row]));
        }
    }
}
