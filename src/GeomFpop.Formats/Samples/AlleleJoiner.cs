using System.Runtime.InteropServices;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Samples;

/// <summary>
/// The join under <c>--call</c>: gives each sample of log ratios the allele frequencies that another input has for it.
/// </summary>
/// <remarks>
/// Samples are paired by name, unless there is only one of each kind. The rows stay those of the log ratios, and each marker
/// goes to the bin that holds it or is nearest.
/// </remarks>
internal static class AlleleJoiner
{
    /// <summary>A marker whose frequency lies further than this from a half may be homozygous.</summary>
    private const double MaxImbalance = 0.4;

    /// <exception cref="InputException">A sample of allele frequencies has no sample of log ratios.</exception>
    public static IEnumerable<Sample> Join(List<(ReadContext Context, Sample Sample)> read)
    {
        var bins = read.FindAll(one => !one.Sample.SuppliesAlleles);
        var markers = read.FindAll(one => one.Sample.SuppliesAlleles);
        if (markers.Count == 0 || bins.Count == 0)
        {
            throw read[0].Context.Error("under --call, --join pairs log ratios with allele frequencies from other files, and "
                + $"no input holds {(bins.Count == 0 ? "the first" : "only the second")}. Add one, or leave --join out.");
        }

        Dictionary<int, (ReadContext Context, Sample Sample)> markersOfBins = [];
        foreach (var ofInput in markers.GroupBy(one => one.Context, one => one.Sample))
        {
            foreach ((Sample sample, int partner) in Pair(bins, ofInput.Key, [.. ofInput], isOnlySample: markers.Count == 1))
            {
                if (partner < 0 || !markersOfBins.TryAdd(partner, (ofInput.Key, sample)))
                {
                    throw ofInput.Key.Error($"its sample {UserText.Quote(sample.Name)} has no log ratios of its own among "
                        + $"{UserText.List([.. bins.Select(one => one.Sample.Name)], 4)}. Give the two samples one name. "
                        + "If it is a normal, leave its file out, or name it in its VCF by a line ##normal_sample=NAME.");
                }
            }
        }

        var names = new SampleNames([.. bins.Select(one => one.Context.Name)]);
        foreach ((int i, (ReadContext context, Sample sample)) in bins.Index())
        {
            Sample named = sample with { Name = names.Of(i, sample.Name) };
            if (markersOfBins.TryGetValue(i, out var partner))
                named = Attach(named, partner.Context, partner.Sample);
            else if (sample.Columns.Count == 1)
                context.Warn("no input has allele frequencies for it, so it can show no loss of heterozygosity.");
            yield return named;
        }
    }

    /// <summary>
    /// Gives an input's samples their indexes among the bins, or -1. Samples are matched by name. An input's only sample may also
    /// be matched by the file whose name starts with the most of the same parts between dots.
    /// </summary>
    private static (Sample, int)[] Pair(
        List<(ReadContext Context, Sample Sample)> bins, ReadContext context, Sample[] samples, bool isOnlySample)
    {
        (Sample Sample, int Partner)[] pairs = Array.ConvertAll(samples, sample =>
            (sample, bins.FindIndex(one => UserText.Comparable(one.Sample.Name) == UserText.Comparable(sample.Name))));
        if (Array.Exists(pairs, pair => pair.Partner >= 0))
        {
            string[] unused = [.. pairs.Where(pair => pair.Partner < 0).Select(pair => pair.Sample.Name)];
            if (unused.Length > 0)
                context.Note($"no log ratios have the name of {UserText.List(unused, 4)}, so those markers were not used.");
            return Array.FindAll(pairs, pair => pair.Partner >= 0);
        }

        int[] shared = [.. bins.Select(one => Parts(one.Context).CommonPrefixLength(Parts(context)))];
        int most = shared.Max();
        if (samples.Length > 1 || shared.AsSpan().Count(most) > 1 || (most == 0 && !isOnlySample))
            return pairs;
        if (most == 0)
            context.Note($"its sample {UserText.Quote(samples[0].Name)} was paired with {UserText.Quote(bins[0].Sample.Name)}.");
        return [(samples[0], Array.IndexOf(shared, most))];

        static ReadOnlySpan<string> Parts(ReadContext input) => Path.GetFileName(input.Name).Split('.');
    }

    private static Sample Attach(Sample bins, ReadContext context, Sample markers)
    {
        if (bins.Series.Concat(markers.Series).Any(series => series.Positions is null || series.GoesBack))
            throw context.Error("--join needs rising positions in both inputs, to find each marker's bin. Give --position.");
        ILookup<string, SampleSeries> byChromosome = markers.Series.ToLookup(series => Chromosomes.Key(series.Chromosome));
        if (!bins.Series.Any(series => byChromosome.Contains(Chromosomes.Key(series.Chromosome))))
            context.Warn($"none of its chromosomes is among those of {UserText.Quote(bins.Name)}, so its markers were not used.");
        else if (!markers.Series.Any(series => FrequenciesOf(series).Any(frequency => Math.Abs(frequency - 0.5) < MaxImbalance)))
            context.Warn("it has no heterozygous markers, so it can show no loss of heterozygosity. Give germline variants.");
        return bins with
        {
            Columns = [bins.Columns[0], "baf"],
            Failures = [.. bins.Failures, .. markers.Failures],
            Series =
            [
                .. bins.Series.Select(series => series with
                {
                    Values = [series.Values[0], Frequencies(series, byChromosome[Chromosomes.Key(series.Chromosome)])],
                    Origins = [series.Origins[0], series.Origins[0]],
                }),
            ],
        };
    }

    private static IEnumerable<double> FrequenciesOf(SampleSeries markers) =>
        MemoryMarshal.ToEnumerable<double>(markers.Values[^1]);

    /// <summary>A bin gets the mean imbalance of its heterozygous markers or, if it has none, a homozygous one.</summary>
    private static double[] Frequencies(SampleSeries bins, IEnumerable<SampleSeries> markers)
    {
        double[] frequencies = new double[bins.Length];
        Array.Fill(frequencies, double.NaN);
        int[] heterozygous = new int[bins.Length];
        foreach (SampleSeries series in markers)
        {
            int bin = 0;
            foreach ((double position, double frequency) in series.Positions!.Zip(FrequenciesOf(series)))
            {
                double at = series.Coordinates.BasesBefore(position);
                while (bin + 1 < bins.Length && at >= Border(bins, bin))
                    bin++;
                if (Math.Abs(frequency - 0.5) < MaxImbalance)
                {
                    double sum = heterozygous[bin] == 0 ? 0 : heterozygous[bin] * Math.Abs(frequencies[bin] - 0.5);
                    heterozygous[bin]++;
                    double imbalance = (sum + Math.Abs(frequency - 0.5)) / heterozygous[bin];
                    frequencies[bin] = 0.5 + Math.CopySign(imbalance, frequency - 0.5);
                }
                else if (double.IsNaN(frequencies[bin]))
                {
                    frequencies[bin] = frequency;
                }
            }
        }

        return frequencies;
    }

    /// <summary>The place half way between a bin's end and the next one's start.</summary>
    private static double Border(SampleSeries bins, int bin) =>
        ((bins.Extent(bin, bin + 1).End * bins.Coordinates.Bases()) + bins.Coordinates.BasesBefore(bins.Positions![bin + 1])) / 2;
}
