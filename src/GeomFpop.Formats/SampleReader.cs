using GeomFpop.Formats.Binary;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats;

/// <summary>Reads inputs of every format as samples. It keeps no state, so any number of threads may use it.</summary>
internal static class SampleReader
{
    /// <summary>Part of every cache key. Raise it when the same bytes and options come to give other samples.</summary>
    public const int Version = 1;

    /// <summary>Yields an input's samples one at a time, in order of first appearance, in bounded memory.</summary>
    /// <exception cref="InputException">While enumerating: the input as a whole cannot be read.</exception>
    public static IEnumerable<Sample> Read(
        InputSource input, ReadOptions options, Action<ReadNote>? notes = null, CancellationToken cancellation = default)
    {
        var reading = new Reading(input, options, notes, cancellation);
        using IEnumerator<Sample> samples = Guarded(reading, () => Open(reading).GetEnumerator());
        while (Guarded(reading, samples.MoveNext))
            yield return samples.Current;
    }

    /// <summary>Makes the inputs the columns of one sample, matched by chromosome and position.</summary>
    /// <exception cref="InputException">One of the inputs cannot be read.</exception>
    public static Sample Join(
        IReadOnlyList<InputSource> inputs, ReadOptions options, Action<ReadNote>? notes = null,
        CancellationToken cancellation = default) =>
        SampleJoiner.Join([.. inputs.Select(input => new Reading(input, options, notes, cancellation))]);

    /// <summary>The rows of an input that is a table, in whatever container.</summary>
    public static TableRows Rows(Reading reading, PeekedStream opened) => InputFormats.OfSignature(opened.Start) switch
    {
        InputFormat.Parquet => new ParquetRows(reading, opened.Seekable(reading.Name)),
        InputFormat.Xlsx => new SheetRows(reading, opened.Seekable(reading.Name)),
        _ => TextReaders.Rows(reading, new TextInput(reading, opened)),
    };

    private static IEnumerable<Sample> Open(Reading reading)
    {
        using var opened = PeekedStream.Open(reading.Source);
        InputFormat? found = InputFormats.OfSignature(opened.Start), told = reading.Options.InputFormat;
        if (found is null && told is null && InputFormats.Foreign(opened.Start) is { } foreign)
            throw reading.Error($"it is {foreign}");
        if (told is { } format && found != told && (format.IsBinary() || found is InputFormat.BigWig or InputFormat.Npy
            || (found is not null && format == InputFormat.Wig)))
        {
            throw reading.Error($"--input-format says {format.Title()}, but by its content it is {found?.Title() ?? "not"}. "
                + "Leave the option out.");
        }

        return found is { } binary
            ? OpenBinary(reading with { Unit = "row", Container = binary }, opened)
            : TextReaders.Read(reading, opened);
    }

    private static IEnumerable<Sample> OpenBinary(Reading reading, PeekedStream opened)
    {
        if (reading.Container is InputFormat.BigWig or InputFormat.Npy)
        {
            using Stream file = opened.Seekable(reading.Name);
            return reading.Container == InputFormat.Npy
                ? new NpyReader(reading, file).Read()
                : new BigWigReader(reading, file).Read();
        }

        using TableRows rows = Rows(reading, opened);
        InputFormat? told = reading.Options.InputFormat;
        return new TableReader(reading, rows, told == reading.Container ? null : told).Read();
    }

    /// <summary>A disk that fails under one input fails that input alone.</summary>
    private static T Guarded<T>(Reading reading, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (IOException error)
        {
            throw reading.Error($"it cannot be read: {UserText.Printable(error.Message)}", error);
        }
    }
}
