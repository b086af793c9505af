using System.Text;
using System.Text.Json;
using GeomFpop.Formats.Binary;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Json;

/// <summary>JSON records as the rows of a table, with a column for each key. A nested key is called <c>outer.inner</c>.</summary>
/// <remarks>Any record may bring a new key, so the file is read once for its keys before it is read for its rows.</remarks>
internal sealed class JsonRows : TableRows
{
    private readonly ReadContext context;
    private readonly Key root = new("");
    private readonly List<string> names = [];

    /// <summary>Each column's cell in the current record.</summary>
    private readonly List<JsonCell> cells = [];
    private readonly CellText text = new();
    private JsonRecords records;
    private long recordNumber;
    private int keyCount;

    public JsonRows(ReadContext context, PeekedStream opened)
    {
        this.context = context;
        using (records = new(context, opened))
        {
            while (Next())
            {
            }
        }

        // pandas' default, and most web services, wrap the whole table in one object.
        if (recordNumber == 1 && (root.Children.Exists(key => key.Children.Count > 0) || cells.Exists(cell => cell.IsList)))
        {
            throw context.Error($"it is JSON with one object that holds all the data. {JsonRecords.Shapes} "
                + "In pandas, that is to_json(orient='records').");
        }

        Names = [.. names];
        Rewind(0);
    }

    public override string[] Names { get; }

    public override int Count => Names.Length;

    public override bool IsComment => false;

    public override bool IsBlank => false;

    public override ReadOnlySpan<byte> this[int cell]
    {
        get
        {
            JsonCell found = cells[cell];
            if (found.Record != recordNumber)
                return default;
            if (found.IsList)
                return "(a list)"u8;
            return found.Unescaped is { } unescaped ? text.Of(unescaped) : CellSplitter.Trim(records.Current[found.Bytes]);
        }
    }

    public override bool TryNumber(int cell, out double number)
    {
        number = double.NaN;
        return cells[cell].IsNumber && FormattedNumber.TryParse(this[cell], DecimalMark.Point, out number);
    }

    public override bool Next()
    {
        if (!records.Next())
            return false;
        recordNumber++;
        Line = records.Line;
        try
        {
            var reader = new Utf8JsonReader(records.Current, new JsonReaderOptions { AllowTrailingCommas = true });
            reader.Read();
            ReadObject(ref reader, root);
            return true;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            long linesIn = (error as JsonException)?.LineNumber ?? 0;
            throw context.ErrorAt(Line + linesIn, $"the JSON is not valid ({error.ShortMessage()}). Correct it.");
        }
    }

    /// <summary>It can only go back to the start, which is all that a table with <see cref="Names"/> is asked for.</summary>
    public override void Rewind(long line)
    {
        records.Dispose();
        records = new(context, PeekedStream.Open(context.Source));
    }

    public override void Dispose() => records.Dispose();

    private void ReadObject(ref Utf8JsonReader reader, Key parent)
    {
        for (int index = 0; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; index++)
        {
            Key key = Find(ref reader, parent, index);
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartObject)
                ReadObject(ref reader, key);
            else
                ReadCell(ref reader, key);
        }
    }

    private Key Find(ref Utf8JsonReader reader, Key parent, int index)
    {
        // Records mostly have their keys in the same order.
        if (index < parent.Children.Count && reader.ValueTextEquals(parent.Children[index].Bytes))
            return parent.Children[index];
        string name = reader.GetString()!;
        if (parent.ChildrenByName.TryGetValue(name, out Key? known))
            return known;
        if (++keyCount > Limits.Columns)
            throw context.ErrorAt(Line, $"there are more than {Limits.Columns:N0} keys, the limit. {JsonRecords.Shapes}");
        var key = new Key(parent == root ? name : $"{parent.Path}.{name}") { Bytes = Encoding.UTF8.GetBytes(name) };
        parent.Children.Add(key);
        parent.ChildrenByName.Add(name, key);
        return key;
    }

    private void ReadCell(ref Utf8JsonReader reader, Key key)
    {
        if (key.Column < 0)
        {
            key.Column = names.Count;
            names.Add(key.Path);
            cells.Add(default);
        }

        if (cells[key.Column].Record == recordNumber)
            throw context.ErrorAt(Line, $"a record has the key {UserText.Quote(key.Path)} twice. Remove or rename one.");
        int start = (int)reader.TokenStartIndex + (reader.TokenType == JsonTokenType.String ? 1 : 0);
        cells[key.Column] = new(recordNumber, start..(start + reader.ValueSpan.Length))
        {
            IsNumber = reader.TokenType == JsonTokenType.Number,
            IsList = reader.TokenType == JsonTokenType.StartArray,
            Unescaped = reader.ValueIsEscaped ? reader.GetString() : null,
        };
        reader.Skip();
    }

    /// <summary>A cell, which is empty unless it comes from the current record.</summary>
    private readonly record struct JsonCell(long Record, Range Bytes)
    {
        public bool IsNumber { get; init; }

        public bool IsList { get; init; }

        /// <summary>The text of a string that has escapes.</summary>
        public string? Unescaped { get; init; }
    }

    /// <summary>A key, with those of the objects that it has held.</summary>
    private sealed class Key(string path)
    {
        public string Path => path;

        public byte[] Bytes { get; init; } = [];

        /// <summary>It is -1 until the key has held something other than an object.</summary>
        public int Column { get; set; } = -1;

        public List<Key> Children { get; } = [];

        public Dictionary<string, Key> ChildrenByName { get; } = [];
    }
}
