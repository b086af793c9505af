using GeomFpop.Formats.Output;

namespace GeomFpop.Reports.Runs;

/// <summary>
/// Gives all the series of a sample the same parameters, since they are drawn as one. They differ only under --model auto, where
/// one chromosome may get levels and another lines.
/// </summary>
internal static class SharedParameters
{
    public static IEnumerable<List<SliderFit>> Of(IReadOnlyList<List<SliderFit>> series)
    {
        ParameterName[] all = [.. series.SelectMany(fits => fits[0].Result.Parameters).Distinct().OrderBy(name => name.Column)];
        return series.Select(fits => fits[0].Result.Parameters.SequenceEqual(all)
            ? fits
            : fits.ConvertAll(fit => fit with { Result = With(fit.Result, all) }));
    }

    /// <summary>A level is a line without a slope. Any other parameter that a series lacks is missing.</summary>
    private static SeriesResult With(SeriesResult result, ParameterName[] all)
    {
        int[] own = Array.ConvertAll(all, result.Parameters.ToList().IndexOf);
        return result with
        {
            Parameters = all,
            Segments = [.. result.Segments.Select(segment => segment with { Parameters = [.. ValuesOf(segment)] })],
        };

        IEnumerable<double> ValuesOf(SegmentResult segment) => all.Select((name, i) => name.Name switch
        {
            _ when own[i] >= 0 => segment.Parameters[own[i]],
            "intercept" => segment.Means[name.Column],
            "slope" => 0,
            _ => double.NaN,
        });
    }
}
