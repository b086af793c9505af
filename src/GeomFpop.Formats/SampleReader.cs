using GeomFpop.Formats.Binary;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Json;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats;

/// <summary>Reads inputs of every format as samples. It keeps no state, so any number of threads may use it.</summary>
/// <remarks>
/// <para>A file becomes samples in five steps.</para>
/// <list type="number">
/// <item>
/// <see cref="InputFinder"/> turns paths into <see cref="InputSource"/>s. <see cref="PeekedStream"/> opens one, and
/// decompresses it if it is gzipped.
/// </item>
/// <item>
/// The content decides the format. <see cref="FileSignatures"/> knows the binary formats by their first bytes, and
/// <see cref="TextFormats"/> tells the others apart by their first lines.
/// </item>
/// <item>
/// A reader turns the content into rows of numbers. Delimited text, JSON, Parquet, Arrow and workbooks are all
/// <see cref="TableRows"/>, which <see cref="TableReader"/> reads. The other formats have <see cref="WigReader"/>,
/// <see cref="BigWigReader"/> and <see cref="NpyReader"/>.
/// </item>
/// <item>A <see cref="RowStore"/> groups the rows by sample and chromosome, and moves them to disk if they are many.</item>
/// <item>
/// <see cref="SampleAssembler"/> orders and checks each group, which makes a <see cref="SampleSeries"/>. It yields each
/// <see cref="Sample"/> when it is asked for.
/// </item>
/// </list>
/// <para>
/// A problem with the whole input throws an <see cref="InputException"/>. A bad cell fails only its own series, which becomes a
/// <see cref="SeriesFailure"/>. Whatever was guessed or left out is reported as a <see cref="ReadNote"/>.
/// </para>
/// <para>Writing starts from <see cref="Output.ResultWriter"/>, or <see cref="Output.TableWriter"/> for other tables.</para>
/// </remarks>
internal static class SampleReader
{
    /// <summary>This is part of every cache key. Raise it when the same bytes and options come to give other samples.</summary>
    public const int Version = 2;

    /// <summary>Yields an input's samples one at a time, in order of first appearance, in bounded memory.</summary>
    /// <exception cref="InputException">While enumerating: the input as a whole cannot be read.</exception>
    public static IEnumerable<Sample> Read(
        InputSource input, ReadOptions options, Action<ReadNote>? notes = null, CancellationToken cancellation = default) =>
        Read(new ReadContext(input, options, notes, cancellation));

    /// <inheritdoc cref="Read(InputSource, ReadOptions, Action{ReadNote}?, CancellationToken)"/>
    public static IEnumerable<Sample> Read(ReadContext context)
    {
        using IEnumerator<Sample> samples = TranslateIOErrors(context, () => Open(context).GetEnumerator());
        while (TranslateIOErrors(context, samples.MoveNext))
            yield return samples.Current;
    }

    /// <summary>
    /// Makes the inputs the columns of one sample, matched by chromosome and position. Under <c>--call</c>, there is a sample for
    /// each column of log ratios, and other inputs give it its allele frequencies.
    /// </summary>
    /// <exception cref="InputException">One of the inputs cannot be read.</exception>
    public static IReadOnlyList<Sample> Join(
        IReadOnlyList<InputSource> inputs, ReadOptions options, Action<ReadNote>? notes = null,
        CancellationToken cancellation = default)
    {
        var joiner = new SampleJoiner();
        List<(ReadContext, Sample)> toPair = [];
        var names = new SampleNames([.. inputs.Select(input => input.Name)]);
        for (int i = 0; i < inputs.Count; i++)
        {
            var context = new ReadContext(inputs[i], options, notes, cancellation);
            foreach (Sample sample in Read(inputs[i], options, notes, cancellation))
            {
                if (options.Call)
                    toPair.Add((context, sample));
                else
                    joiner.Add(context, names.Of(i, sample.Name), sample);
            }
        }

        return options.Call ? [.. AlleleJoiner.Join(toPair)] : [joiner.Join()];
    }

    /// <summary>Opens the rows of an input that is a table, in whatever container.</summary>
    public static TableRows OpenRows(ReadContext context, PeekedStream opened) => context.Container switch
    {
        InputFormat.Parquet => new ParquetRows(context, opened.Seekable(context.Name)),
        InputFormat.Xlsx => new SheetRows(context, opened.Seekable(context.Name)),
        InputFormat.Arrow => new ArrowRows(context, opened.Seekable(context.Name)),
        InputFormat.Json => new JsonRows(context, opened),
        _ => TextFormats.OpenRows(context, new TextInput(context, opened)),
    };

    private static IEnumerable<Sample> Open(ReadContext context)
    {
        using var opened = PeekedStream.Open(context.Source);
        InputFormat? signed = FileSignatures.FormatOf(opened.Start);
        InputFormat? requested = context.Options.InputFormat;

        // Text may start like JSON by chance, so the option can say that it is a table.
        if (signed == InputFormat.Json && requested is { } format && !format.HasSignature())
            signed = null;
        if (requested is not null)
            CheckRequestedFormat(context, requested.Value, signed);
        else if (signed is null && FileSignatures.DescribeUnsupported(opened.Start) is { } description)
            throw context.Error($"it is {description}");
        return signed is { } container ? ReadContainer(context with { Container = container }, opened)
            : TextFormats.Read(context, opened);
    }

    /// <summary>The option must name the content's own format, or a kind of table where the content is a table.</summary>
    private static void CheckRequestedFormat(ReadContext context, InputFormat requested, InputFormat? signed)
    {
        bool fits = signed switch
        {
            null => !requested.HasSignature(),
            { } container when container.HoldsAnyTable() && !requested.HasSignature() => requested != InputFormat.Wig,
            _ => requested == signed,
        };
        if (!fits)
        {
            throw context.Error($"--input-format says {requested.Title()}, but by its content it is {signed?.Title() ?? "not"}. "
                + "Leave the option out.");
        }
    }

    private static IEnumerable<Sample> ReadContainer(ReadContext context, PeekedStream opened)
    {
        switch (context.Container)
        {
            case InputFormat.BigWig:
                using (Stream file = opened.Seekable(context.Name))
                    return new BigWigReader(context, file).Read();
            case InputFormat.Npy:
                using (Stream file = opened.Seekable(context.Name))
                    return new NpyReader(context, file).Read();
            default:
                // An option that names only the container says nothing of the table inside it.
                InputFormat? requested = context.Options.InputFormat;
                using (TableRows rows = OpenRows(context, opened))
                    return TableReader.Open(context, rows, requested == context.Container ? null : requested).Read();
        }
    }

    /// <summary>Makes a disk's error an <see cref="InputException"/>, so that it fails this input alone.</summary>
    private static T TranslateIOErrors<T>(ReadContext context, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (IOException error)
        {
            throw context.Error($"it cannot be read: {UserText.Printable(error.Message)}", error);
        }
    }
}
