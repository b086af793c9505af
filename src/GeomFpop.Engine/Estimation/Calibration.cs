using GeomFpop.Engine.Modelling;

namespace GeomFpop.Engine.Estimation;

/// <summary>Fills in the scales that the options leave open, such as the noise sd.</summary>
internal static class Calibration
{
    /// <summary>
    /// Returns options with each scale for each column. A scale is NaN in a column whose model does not have it.
    /// </summary>
    public static SegmenterOptions Complete(Series[] series, SegmenterOptions options)
    {
        double[] scales = new double[series[0].ColumnCount];
        for (int k = 0; k < scales.Length; k++)
        {
            SegmentModel model = options.ModelOf(k);
            scales[k] = options.GivenScale(k) ?? model.EstimateScale(series, k, options);
        }

        SegmenterOptions complete = options;
        foreach (ScaleOption option in ScaleOption.All)
        {
            double[] values = new double[scales.Length];
            for (int k = 0; k < values.Length; k++)
                values[k] = ReferenceEquals(options.ModelOf(k).ScaleOption, option) ? scales[k] : double.NaN;
            complete = option.Set(complete, values);
        }

        return complete;
    }
}
