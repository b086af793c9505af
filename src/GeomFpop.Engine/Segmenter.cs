using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine;

/// <summary>Finds the exactly optimal change points of a series.</summary>
public static class Segmenter
{
    private static readonly SegmenterOptions Defaults = new();

    /// <summary>Rises whenever a release could give another result for the same input, so that caches can tell.</summary>
    public static int ResultVersion => 2;

    /// <summary>Finds the segmentation with the least cost plus penalties.</summary>
    /// <param name="series">The data.</param>
    /// <param name="options">The model, penalty and method. The defaults are the paper's.</param>
    /// <param name="progress">Receives the share that is done, from 0 to 1, on the calling thread.</param>
    /// <param name="token">Stops the search.</param>
    /// <exception cref="SeriesException">The series does not suit the options.</exception>
    public static Segmentation Segment(
        Series series, SegmenterOptions? options = null, IProgress<double>? progress = null, CancellationToken token = default)
    {
        options ??= Defaults;
        return Prepare(series, options).Segment(options.Penalty, options.Method, progress, token);
    }

    /// <summary>Does the work that every penalty and method shares. The options' own penalty and method play no part.</summary>
    /// <exception cref="SeriesException">The series does not suit the options.</exception>
    public static PreparedSeries Prepare(Series series, SegmenterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(series);
        options ??= Defaults;
        var rows = new NonEmptyRows(series, options);
        return new PreparedSeries(new Problem(rows, Calibration.Complete([rows.Rows], options)));
    }

    /// <summary>Estimates the noise once for series that share it, such as the chromosomes of a sample.</summary>
    /// <returns>
    /// The options with a sigma, a dispersion and a sigma floor for each column. Each is NaN where the model has none.
    /// </returns>
    /// <exception cref="SeriesException">The series do not suit the options.</exception>
    public static SegmenterOptions Calibrate(IReadOnlyList<Series> series, SegmenterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (series.Count == 0 || series.Any(one => one.ColumnCount != series[0].ColumnCount))
            throw new ArgumentException("Give at least one series, and the same number of columns in each.", nameof(series));
        options ??= Defaults;
        options.Validate(series[0].ColumnCount);
        return Calibration.Complete([.. series.Select(one => ModelInputs.Complete(one, options))], options);
    }
}
