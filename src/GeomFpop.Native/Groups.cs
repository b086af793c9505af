using GeomFpop.Formats;
using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;
using GeomFpop.Pipeline;

namespace GeomFpop.Native;

/// <summary>
/// Gives the option <c>by</c> its meaning. A column that is named as chromosomes are is the chromosome, over which a sample's
/// noise is pooled. The others together are the sample.
/// </summary>
internal sealed class Groups
{
    private readonly int[] sampleKeys;

    /// <exception cref="UsageException">The samples are named twice.</exception>
    /// <exception cref="InputException">A name is not that of a column.</exception>
    public Groups(FrameColumn[] columns, List<string> by, ReadOptions options)
    {
        Columns = columns;
        Options = options;
        Keys = sampleKeys = [];
        if (by.Count == 0)
            return;
        var head = TableHead.Of(Array.ConvertAll(columns, column => column.Name), linesAbove: 0);
        Keys = [.. by.Select(name => Resolve("--by", name)).Distinct()];
        Array.ForEach(Keys, key => RefuseMissingCell(columns[key]));
        int chromosome = options.Chromosome switch
        {
            null => Keys.FirstOrDefault(column => ColumnNames.Chromosome.Contains(head.Keys[column]), -1),
            ReadOptions.None => -1,
            string name => Resolve("--chromosome", name),
        };
        sampleKeys = Array.FindAll(Keys, column => column != chromosome);
        if (sampleKeys.Length > 0 && options.Sample is not null)
            throw new UsageException("--by and --sample both say what the samples are. Give one of them.");
        Options = options with
        {
            Chromosome = chromosome >= 0 ? head.Names[chromosome] : options.Chromosome,
            Sample = sampleKeys.Length > 0 ? string.Join(" + ", sampleKeys.Select(column => head.Names[column])) : options.Sample,
        };
        HasChromosome = Keys.Contains(chromosome);

        int Resolve(string option, string name) =>
            ColumnOptions.Resolve(FrameReader.Context(options, notes: null, CancellationToken.None), head, option, name);
    }

    /// <summary>The host's columns.</summary>
    public FrameColumn[] Columns { get; }

    /// <summary>The reading options, with the roles that <c>by</c> gives.</summary>
    public ReadOptions Options { get; }

    /// <summary>The indexes of the columns that <c>by</c> names.</summary>
    public int[] Keys { get; }

    public bool HasChromosome { get; }

    public bool HasSample => sampleKeys.Length > 0;

    /// <summary>The host's columns and, if several make the sample, one more that joins their texts.</summary>
    public FrameColumn[] ColumnsToRead()
    {
        if (sampleKeys.Length < 2)
            return Columns;
        OrderedDictionary<string, int> names = [];
        double[] cells = new double[Columns[0].Cells.Length];
        for (int row = 0; row < cells.Length; row++)
        {
            if (row > 0 && HasSampleOfRowBefore(row))
                cells[row] = cells[row - 1];
            else
                cells[row] = names.TryAdd(SampleAt(row), names.Count, out int index) ? names.Count - 1 : index;
        }

        return [.. Columns, new(Options.Sample!, FrameKind.Text, cells) { Labels = [.. names.Keys] }];
    }

    /// <summary>The name that the keys in a row give its sample.</summary>
    public string SampleAt(int row)
    {
        string[] parts = new string[sampleKeys.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            FrameColumn column = Columns[sampleKeys[k]];
            double cell = column.Cells.Span[row];

            // A slash within a key is doubled, so that no two samples get the same name.
            string text = column.Kind == FrameKind.Text ? column.Labels[(int)cell] : $"{cell}";
            parts[k] = text.Replace("/", "//", StringComparison.Ordinal);
        }

        return string.Join(" / ", parts);
    }

    private static void RefuseMissingCell(FrameColumn key)
    {
        if (key.Cells.Span.IndexOf(double.NaN) is >= 0 and int row)
        {
            string place = CellOrigins.Place(FrameReader.InputName, "row", row + 1, key.Name);
            throw new InputException($"{place}: the cell is missing, so the row is in no group. Fill it in, or drop the row.");
        }
    }

    private bool HasSampleOfRowBefore(int row)
    {
        foreach (int key in sampleKeys)
        {
            if (Columns[key].Cells.Span[row] != Columns[key].Cells.Span[row - 1])
                return false;
        }

        return true;
    }
}
