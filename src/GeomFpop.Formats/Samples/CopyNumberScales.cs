using System.Runtime.InteropServices;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Samples;

/// <summary>Brings a sample's columns to the scales of <see cref="ReadOptions.Call"/>.</summary>
internal sealed class CopyNumberScales(ReadContext context)
{
    /// <summary>A log ratio below this marks a bin without reads.</summary>
    public const double NoReadsBelow = -15;

    private const double NoReads = -20;

    /// <summary>Frequencies stray a little outside 0 to 1 on arrays.</summary>
    private const double Leeway = 0.1;

    private readonly HashSet<string> noted = [];
    private bool hasTakenLogarithms;

    /// <summary>Changes the sample's arrays in place.</summary>
    /// <exception cref="InputException">It has no log ratios and is not being joined, or its frequencies are none.</exception>
    public Sample Convert(Sample sample)
    {
        bool isNamedBaf = ColumnNames.SuggestsBaf(Path.GetFileName(context.Name))
            && !HasValue(sample, value => value is < 0 or > 1);
        if (sample.Columns.Count == 1 && (sample.SuppliesAlleles || isNamedBaf) && context.Options.Baf != ReadOptions.None)
        {
            return context.Options.Join ? sample with { SuppliesAlleles = true } : throw context.Error(
                "it holds only allele frequencies. Give the file of log ratios too, and add --join.");
        }

        if (IsLinear(sample))
            TakeLogarithms(sample);
        if (sample.Columns.Count > 1)
            CheckFrequencies(sample);
        return sample;
    }

    /// <summary>Counts, depths and plain ratios are never negative. Log ratios nearly always are somewhere.</summary>
    private static bool IsLinear(Sample sample) => !ColumnNames.SuggestsLogRatio(sample.Columns[0])
        && HasValue(sample, value => value > 0) && !HasValue(sample, value => value < 0);

    private static bool HasValue(Sample sample, Func<double, bool> suits) =>
        sample.Series.Any(series => MemoryMarshal.ToEnumerable<double>(series.Values[0]).Any(suits));

    private void TakeLogarithms(Sample sample)
    {
        if (!hasTakenLogarithms)
        {
            context.Note($"{UserText.Quote(sample.Columns[0])} has no negative value, so it was taken for depths or ratios, and "
                + "its log2 is segmented. If it holds log ratios, call it log2. "
                + "If it holds allele frequencies, name it in --baf.");
        }

        hasTakenLogarithms = true;
        if (HasValue(sample, value => value == 0))
            NoteOnce("a run of zeros is called as a deletion. If they are bins that reads cannot map to, give --missing 0.");
        foreach (SampleSeries series in sample.Series)
        {
            foreach (ref double value in series.Values[0].Span)
                value = value == 0 ? NoReads : Math.Log2(value);
        }
    }

    /// <summary>PennCNV writes 2 for a probe that has no alleles.</summary>
    private void CheckFrequencies(Sample sample)
    {
        foreach (SampleSeries series in sample.Series)
        {
            Span<double> frequencies = series.Values[1].Span;
            for (int row = 0; row < frequencies.Length; row++)
            {
                if (frequencies[row] is 2 or -1)
                {
                    NoteOnce($"allele frequencies of {frequencies[row]} were read as missing.");
                    frequencies[row] = double.NaN;
                }
                else if (frequencies[row] is < -Leeway or > 1 + Leeway)
                {
                    throw new InputException($"{series.Locate(row, 1)}: {frequencies[row]} is no allele frequency, which lies "
                        + "from 0 to 1. Name another column with --baf, or give --baf none.");
                }
            }
        }
    }

    private void NoteOnce(string text)
    {
        if (noted.Add(text))
            context.Note(text);
    }
}
