using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Planning;

namespace GeomFpop.Jobs.Running;

/// <summary>Parses a source into packs of samples, holding one pack at a time.</summary>
internal static class SourceReader
{
    /// <summary>
    /// A pack is closed once it has this many values, counting each series as some more. Stored blocks refer to packs by number,
    /// so a change here needs a new <see cref="SampleReader.Version"/>.
    /// </summary>
    private const long PackCells = 1 << 18;
    private const long CellsForASeries = 32;

    /// <summary>A source with more text than this keeps even a single pack.</summary>
    private const long SmallSource = 1 << 20;

    /// <param name="inputs">One input or, for a join, all.</param>
    /// <param name="options">How to read.</param>
    /// <param name="take">Gets each pack's number, shape and samples.</param>
    /// <param name="token">Stops the reading.</param>
    public static Catalogue Read(
        IReadOnlyList<InputSource> inputs, ReadOptions options, Action<int, PackShape, IReadOnlyList<Sample>> take,
        CancellationToken token)
    {
        List<PackShape> packs = [];
        List<Remark> remarks = [];
        List<Sample> open = [];
        int series = 0;
        long cells = 0;
        try
        {
            IEnumerable<Sample> samples = options.Join
                ? [SampleReader.Join(inputs, options, Note, token)]
                : SampleReader.Read(inputs[0], options, Note, token);
            foreach (Sample sample in samples)
            {
                remarks.AddRange(sample.Failures.Select(failure => new Remark(series, failure.Message)));
                if (sample.Series.Count == 0)
                    continue;
                open.Add(sample);
                series += sample.Series.Count;
                if ((cells += sample.Cells + (CellsForASeries * sample.Series.Count)) >= PackCells)
                    Close(isStored: true);
            }
        }
        catch (InputException error)
        {
            remarks.Add(new(series, error.Message));
        }

        if (open.Count > 0)
            Close(isStored: packs.Count > 0 || inputs.Sum(input => input.Length) > SmallSource);
        return new(packs, remarks);

        void Note(ReadNote note) => remarks.Add(new(series, note.Text, note.Kind, note.Input));

        void Close(bool isStored)
        {
            packs.Add(new(open.Max(sample => sample.Columns.Count),
                [.. open.SelectMany(sample => sample.Series).Select(rows => rows.Length)], isStored));
            take(packs.Count - 1, packs[^1], open);
            (open, cells) = ([], 0);
        }
    }
}
