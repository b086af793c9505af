using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using GeomFpop.Formats.Output;

namespace GeomFpop.Reports.Pages;

/// <summary>Writes a page as one HTML file, whose own policy lets it run its two scripts and fetch nothing.</summary>
internal static partial class PageWriter
{
    /// <summary>The default encoder escapes angle brackets, so no text can end the element that holds it.</summary>
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new BlockConverter(), new DoubleConverter() },
    };

    private static readonly string Library = EmbeddedFiles.Text("uPlot.iife.min.js");
    private static readonly string Script = Bundle("main.js", []);

    public static void Write(Page page, Stream stream)
    {
        using StreamWriter html = TableWriter.OpenText(stream);
        string policy =
            $"default-src 'none'; script-src {Hash(Library)} {Hash(Script)}; style-src 'unsafe-inline'; img-src data:";
        html.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(page.Title)} · geomfpop</title>
            <link rel="icon" href="data:,">
            <style>{EmbeddedFiles.Text("uPlot.min.css")}
            {EmbeddedFiles.Text("page.css")}</style>
            </head>
            <body>
            <p id="waiting">Drawing the report. If this line stays, save the file and open it in a web browser.</p>
            <pre id="licence" hidden>{WebUtility.HtmlEncode(EmbeddedFiles.Text("uPlot.LICENSE.txt"))}</pre>
            <script type="application/json" id="page">{JsonSerializer.Serialize(page, Json)}</script>
            <script type="text/plain" id="packs">
            """);
        foreach (byte[] pack in page.Packs.All)
            html.WriteLine(Convert.ToBase64String(pack));
        html.Write($"</script>\n<script>{Library}</script>\n<script type=\"module\">{Script}</script>\n</body>\n</html>\n");
    }

    /// <summary>How much room a value takes in a page's JSON.</summary>
    public static int BytesOf<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Json).Length;

    private static string Hash(string script) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";

    /// <summary>
    /// Joins a module and all that it imports into one script, by putting each module in the place of its first import. The
    /// modules then share one scope, so their top-level names must all differ.
    /// </summary>
    private static string Bundle(string module, HashSet<string> included)
    {
        if (!included.Add(module))
            return "";
        return ImportOrExport().Replace(EmbeddedFiles.Text(module),
            match => match.Groups["module"].Success ? Bundle(match.Groups["module"].Value, included) : "");
    }

    [GeneratedRegex(@"^import \{[^}]*\} from '\./(?<module>[\w.-]+)';\n|^export ", RegexOptions.Multiline)]
    private static partial Regex ImportOrExport();

    /// <summary>Writes a block with the properties of its own type, and not only those of its base type.</summary>
    private sealed class BlockConverter : JsonConverter<Block>
    {
        public override Block Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Block value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value, value.GetType(), options);
    }

    /// <summary>Writes NaN and the infinities as null, since JSON has no such numbers.</summary>
    private sealed class DoubleConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
                writer.WriteNumberValue(value);
            else
                writer.WriteNullValue();
        }
    }
}
