using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Planning;

namespace GeomFpop.Jobs.Running;

/// <summary>Takes one pack of a source as soon as it has been parsed.</summary>
internal delegate void PackHandler(int pack, PackShape shape, IReadOnlyList<Sample> samples);

/// <summary>Parses a source into packs of samples, holding one pack at a time.</summary>
internal static class SourceReader
{
    /// <summary>
    /// A pack is full once it has this many cells. Stored blocks refer to packs by number, so a change to this constant or the
    /// next needs a new <see cref="SampleReader.Version"/>.
    /// </summary>
    private const long CellsInAFullPack = 1 << 18;

    /// <summary>Each series counts as this many cells more than it has, which limits the number of series in a pack.</summary>
    private const long ExtraCellsPerSeries = 32;

    /// <summary>A source of up to this many bytes that fits in one pack is parsed again when needed, and not stored.</summary>
    private const long MaxUnstoredBytes = 1 << 20;

    /// <param name="inputs">One input or, for a join, all the inputs.</param>
    /// <param name="options">How to read.</param>
    /// <param name="takePack">Gets each pack.</param>
    /// <param name="token">Stops the reading.</param>
    public static SourceSummary Read(
        IReadOnlyList<InputSource> inputs, ReadOptions options, PackHandler takePack, CancellationToken token)
    {
        List<PackShape> packs = [];
        List<ReaderMessage> messages = [];
        List<Sample> openPack = [];
        long cellsInOpenPack = 0;
        int seriesRead = 0;
        try
        {
            IEnumerable<Sample> samples = options.Join
                ? SampleReader.Join(inputs, options, AddNote, token)
                : SampleReader.Read(inputs[0], options, AddNote, token);
            foreach (Sample sample in samples)
            {
                messages.AddRange(sample.Failures.Select(failure => new ReaderMessage(seriesRead, failure.Message)));
                if (sample.Series.Count == 0)
                    continue;
                openPack.Add(sample);
                seriesRead += sample.Series.Count;
                cellsInOpenPack += sample.Cells + (ExtraCellsPerSeries * sample.Series.Count);
                if (cellsInOpenPack >= CellsInAFullPack)
                    ClosePack(isStored: true);
            }
        }
        catch (InputException error)
        {
            messages.Add(new(seriesRead, error.Message));
        }

        if (openPack.Count > 0)
            ClosePack(isStored: packs.Count > 0 || inputs.Sum(input => input.Length) > MaxUnstoredBytes);
        return new(packs, messages);

        void AddNote(ReadNote note) => messages.Add(new(seriesRead, note.Text, note.Kind, note.Input));

        void ClosePack(bool isStored)
        {
            var shape = new PackShape(
                openPack.Max(sample => sample.Columns.Count), SeriesLengths(openPack), isStored,
                openPack.Max(sample => sample.CovariateNames.Count));
            packs.Add(shape);
            takePack(packs.Count - 1, shape, openPack);
            openPack = [];
            cellsInOpenPack = 0;
        }
    }

    public static int[] SeriesLengths(IEnumerable<Sample> samples) =>
        [.. samples.SelectMany(sample => sample.Series).Select(series => series.Length)];
}
