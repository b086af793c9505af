using System.IO.Compression;
using System.Text;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tests.Support;

/// <summary>Reads inputs from memory, and holds the samples and notes that one gave.</summary>
internal sealed record Read(List<Sample> Samples, List<ReadNote> Notes)
{
    public SampleSeries Series => Assert.Single(Assert.Single(Samples).Series);

    /// <summary>The message of the only series that failed.</summary>
    public string Failure => Assert.Single(Samples.SelectMany(sample => sample.Failures)).Message;

    /// <summary>The notes and warnings, without the line of roles.</summary>
    public string Remarks => string.Join('\n', Notes.Where(note => note.Kind != NoteKind.Roles).Select(note => note.Text));

    public string Roles => Notes.Single(note => note.Kind == NoteKind.Roles).Text;

    public string[] Warnings => [.. Notes.Where(note => note.Kind == NoteKind.Warning).Select(note => note.Text)];

    /// <summary>
    /// Each series as <c>sample/chromosome @positions ..ends column=values *weights /trials ~covariate=values</c>,
    /// with " | " between series.
    /// </summary>
    public string Dump => string.Join(" | ", Samples.SelectMany(sample => sample.Series.Select(series => Describe(sample, series))
        .Concat(sample.Failures.Select(failure => $"{Name(sample, failure.Chromosome)} failed"))));

    public static Read Text(string text, ReadOptions? options = null, string name = "f.txt") =>
        Bytes(Encoding.UTF8.GetBytes(text), options, name);

    public static Read Bytes(byte[] bytes, ReadOptions? options = null, string name = "f.txt")
    {
        List<ReadNote> notes = [];
        return new([.. SampleReader.Read(InputSource.FromBytes(name, bytes), options ?? new(), notes.Add)], notes);
    }

    public static Read Join(params (string Name, string Text)[] files) => Join(new() { Join = true }, files);

    public static Read Join(ReadOptions options, params (string Name, string Text)[] files)
    {
        List<ReadNote> notes = [];
        InputSource[] inputs = [.. files.Select(file => InputSource.FromBytes(file.Name, Encoding.UTF8.GetBytes(file.Text)))];
        return new([.. SampleReader.Join(inputs, options, notes.Add)], notes);
    }

    /// <summary>The message with which a whole input is refused.</summary>
    public static string Refusal(string text, ReadOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadOptions? options = null) =>
        Assert.Throws<InputException>(() => Bytes(bytes, options)).Message;

    public static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));

    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes)
    {
        var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return compressed.ToArray();
    }

    private static string Name(Sample sample, string? chromosome) =>
        chromosome is null ? sample.Name : $"{sample.Name}/{chromosome}";

    private static string Describe(Sample sample, SampleSeries series)
    {
        return Name(sample, series.Chromosome) + Places(" @", series.Positions) + Places(" ..", series.Ends)
            + string.Concat(sample.Columns.Select((name, k) => $" {name}={string.Join(',', series.Values[k].ToArray())}"))
            + (series.Weights is null ? "" : " *" + string.Join(',', series.Weights))
            + (series.Trials is null ? "" : " /" + string.Join(',', series.Trials))
            + string.Concat(sample.CovariateNames.Select((name, k) => $" ~{name}={string.Join(',', series.Covariates[k])}"));

        string Places(string mark, double[]? places) =>
            places is null ? "" : mark + string.Join(',', places.Select(place => Cell.Position(place, series.Coordinates)));
    }
}
