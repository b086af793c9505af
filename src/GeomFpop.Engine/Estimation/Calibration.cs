namespace GeomFpop.Engine.Estimation;

/// <summary>Fills in the sigma and the dispersion that the options leave open.</summary>
internal static class Calibration
{
    public static SegmenterOptions Complete(Series[] series, SegmenterOptions options)
    {
        int columns = series[0].ColumnCount;
        double[] sigma = new double[columns], dispersion = new double[columns];
        for (int k = 0; k < columns; k++)
        {
            Model model = options.ModelOf(k);
            sigma[k] = model != Model.Gaussian ? double.NaN
                : options.Sigma.Count > 0 ? SegmenterOptions.Entry(options.Sigma, k)
                : Noise.Estimate(series, k, options.Noise);
            dispersion[k] = model != Model.NegativeBinomial ? double.NaN
                : options.Dispersion.Count > 0 ? SegmenterOptions.Entry(options.Dispersion, k)
                : Dispersion.Estimate(series, k);
        }

        return options with { Sigma = sigma, Dispersion = dispersion };
    }
}
