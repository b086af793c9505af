namespace GeomFpop.Engine.Estimation;

/// <summary>Makes the series of one sample ready to solve, for the command line and every other binding alike.</summary>
internal static class SampleCalibration
{
    /// <summary>Clipping keeps a value within this many noise sds of the running median.</summary>
    public const double ClipThreshold = 3;

    /// <summary>The running median takes this many rows on each side. A longer run of odd values stays as it is.</summary>
    public const int ClipHalfWindow = 2;

    /// <summary>Clips the outliers if asked, and then estimates the scales from all the series together.</summary>
    /// <param name="series">The sample's series. Each is replaced by its clipped copy, and a null is passed over.</param>
    /// <param name="options">The models, and any scales that are given.</param>
    /// <param name="clipsOutliers">Whether to clip the Gaussian columns.</param>
    /// <param name="inPlace">Whether clipping may write to the series' own cells, which saves a copy.</param>
    /// <returns>The options with the sample's scales filled in.</returns>
    /// <exception cref="SeriesException">The sample as a whole allows no estimate.</exception>
    public static SegmenterOptions Apply(Series?[] series, SegmenterOptions options, bool clipsOutliers, bool inPlace = false)
    {
        if (Array.TrueForAll(series, one => one is null))
            return options;
        if (clipsOutliers)
        {
            // An outlier is measured against the noise from row to row, whichever estimate the search then uses.
            IReadOnlyList<double> sds = Calibrate(series, options with { Noise = NoiseEstimator.Mad }).Sigma;
            double[] sigma = [.. sds.Select((sd, k) => options.ModelOf(k).Kind == Model.Gaussian ? sd : double.NaN)];
            for (int i = 0; i < series.Length; i++)
            {
                if (series[i] is { } one)
                    series[i] = Outliers.Clip(one, sigma, ClipThreshold, ClipHalfWindow, inPlace);
            }
        }

        return Calibrate(series, options);
    }

    private static SegmenterOptions Calibrate(Series?[] series, SegmenterOptions options) =>
        Segmenter.Calibrate([.. series.OfType<Series>()], options);
}
