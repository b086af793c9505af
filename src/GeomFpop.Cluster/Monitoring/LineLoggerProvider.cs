using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;

namespace GeomFpop.Cluster.Monitoring;

/// <summary>
/// Writes each log entry as one line, of JSON or of text. Libraries put request addresses into their messages, so every
/// line is searched for secrets first, which the console's own logger cannot do.
/// </summary>
internal sealed partial class LineLoggerProvider(Action<string> writeLine, bool json) : ILoggerProvider
{
    public static string Redact(string text) => Secret().Replace(text, "$1=REDACTED");

    public ILogger CreateLogger(string categoryName) => new LineLogger(categoryName, writeLine, json);

    public void Dispose()
    {
    }

    [GeneratedRegex("""\b(AccountKey|SharedAccessSignature|sig)=[^;\s"'&]+""", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();

    private sealed class LineLogger(string category, Action<string> writeLine, bool json) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel != LogLevel.None;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            (string level, string message) = (logLevel.ToString().ToLowerInvariant(), Redact(formatter(state, exception)));
            string? error = exception?.GetBaseException() is { } cause
                ? Redact($"{cause.GetType().Name}: {cause.Message}")
                : null;
            if (!json)
            {
                writeLine(
                    $"{DateTime.UtcNow:u} {level}: {message}{(error is null ? "" : $" ({error})")}".ReplaceLineEndings(" "));
                return;
            }

            var line = new ArrayBufferWriter<byte>();
            using (var writer = new Utf8JsonWriter(line, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            {
                writer.WriteStartObject();
                writer.WriteString("time", DateTime.UtcNow);
                writer.WriteString("level", level);
                writer.WriteString("category", category);
                writer.WriteString("event", eventId.Name);
                writer.WriteString("message", message);
                if (error is not null)
                    writer.WriteString("error", error);
                WriteFields(writer, state as IEnumerable<KeyValuePair<string, object?>> ?? []);
                writer.WriteEndObject();
            }

            writeLine(Encoding.UTF8.GetString(line.WrittenSpan));
        }

        private static void WriteFields(Utf8JsonWriter writer, IEnumerable<KeyValuePair<string, object?>> fields)
        {
            writer.WriteStartObject("fields");
            foreach ((string key, object? value) in fields.Where(
                field => field.Key != "{OriginalFormat}" && field.Value is not null))
            {
                writer.WritePropertyName(JsonNamingPolicy.SnakeCaseLower.ConvertName(key));
                if (value is int or long or bool)
                    writer.WriteRawValue($"{value}".ToLowerInvariant());
                else
                    writer.WriteStringValue(Redact($"{value}"));
            }

            writer.WriteEndObject();
        }
    }
}
