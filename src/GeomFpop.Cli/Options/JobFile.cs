using GeomFpop.Formats;
using GeomFpop.Pipeline;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GeomFpop.Cli.Options;

/// <summary>A job file's keys and values, with their lines. It is one flat YAML mapping of values and lists of values.</summary>
internal sealed class JobFile
{
    public const string InputsKey = "inputs";

    private const int MostBytes = 16 << 20;

    private readonly string filePath;

    private JobFile(string path) => filePath = path;

    /// <summary>Every key but the inputs.</summary>
    public List<Entry> Entries { get; } = [];

    public List<string> Inputs { get; } = [];

    /// <summary>What the file's relative paths start from; null if that is the current folder.</summary>
    public string? Folder => Path.GetDirectoryName(filePath) is { Length: > 0 } folder ? folder : null;

    public static bool HasItsExtension(string path) =>
        path.EndsWith(".yaml", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".yml", StringComparison.OrdinalIgnoreCase);

    public static JobFile Read(string path)
    {
        var file = new JobFile(path);
        try
        {
            if (!File.Exists(path))
                throw file.Error(null, "there is no such job file. Check the path.");
            if (new FileInfo(path).Length > MostBytes)
            {
                throw file.Error(null,
                    $"a job file may hold {MostBytes >> 20} MiB at most. Name folders or globs as its inputs.");
            }

            file.Parse(new Parser(new StringReader(File.ReadAllText(path))));
        }
        catch (YamlException error)
        {
            throw file.Error(error.Start.Line, $"this is not valid YAML. {error.Message} "
                + "Put a space after each colon, indent with spaces, and quote a value that starts with *.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            throw file.Error(null, $"it cannot be read as YAML. {error.Message}");
        }

        return file;
    }

    /// <summary>An error whose message starts with this file's path, and with the line if there is one.</summary>
    public UsageException Error(long? line, string problem)
    {
        string place = line is null ? "" : $", line {line}";
        return new($"{UserText.Printable(filePath)}{place}: {problem}");
    }

    /// <remarks>The parser's events are read directly, so neither aliases nor nesting can make a small file expensive.</remarks>
    private void Parse(Parser parser)
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _) || !parser.TryConsume<MappingStart>(out _))
        {
            throw Error(parser.Current?.Start.Line,
                "a job file holds 'key: value' lines, such as 'inputs: profiles/' and 'penalty: 2bic'.");
        }

        Dictionary<string, long> lines = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            long line = parser.Current!.Start.Line;
            string key = ReadText(parser, "a key");
            if (!lines.TryAdd(key, line))
                throw Error(line, $"{UserText.Quote(key)} is already set on line {lines[key]}. For several values, give a list.");
            var entry = new Entry(key, line, ReadValues(parser, key));
            if (entry.Values.Count == 0 || entry.Values.Exists(value => value.Text.Length == 0))
                throw Error(line, $"{UserText.Quote(key)} has no value. Give one, or take the line out.");
            if (key == InputsKey)
                Inputs.AddRange(entry.Values.Select(value => value.Text));
            else
                Entries.Add(entry);
        }

        parser.Consume<DocumentEnd>();
        if (parser.Current is not StreamEnd)
            throw Error(parser.Current?.Start.Line, "a second document starts here, and a job file describes one job.");
    }

    private List<Value> ReadValues(Parser parser, string key)
    {
        if (!parser.TryConsume<SequenceStart>(out _))
            return [ReadValue(parser, key)];
        List<Value> values = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
            values.Add(ReadValue(parser, key));
        return values;
    }

    private Value ReadValue(Parser parser, string key)
    {
        long line = parser.Current!.Start.Line;
        return new Value(line, ReadText(parser, $"the value of {UserText.Quote(key)}"));
    }

    private string ReadText(Parser parser, string what)
    {
        if (parser.TryConsume<Scalar>(out Scalar? scalar))
            return scalar.Value;
        throw Error(parser.Current?.Start.Line, $"{what} must be plain text or a list of texts: nothing nested, and no alias. "
            + "Put quotes around a text that starts with * or holds ': '.");
    }

    /// <summary>A key, with its one value or the items of its list.</summary>
    internal sealed record Entry(string Key, long Line, List<Value> Values)
    {
        /// <summary>The values as a command line would give them.</summary>
        public string Text => string.Join(',', Values.Select(value => value.Text));
    }

    internal sealed record Value(long Line, string Text);
}
