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
    /// <summary>Takes account keys and signatures out of a text, and the stack traces that Orleans puts in some.</summary>
    public static string Redact(string text) => Secret().Replace(StackFrame().Replace(text, ""), "$1=REDACTED");

    public ILogger CreateLogger(string categoryName) => new LineLogger(categoryName, writeLine, json);

    public void Dispose()
    {
    }

    [GeneratedRegex("""\b(AccountKey|SharedAccessSignature|sig)=[^;\s"'&]+""", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();

    [GeneratedRegex(@"\r?\n( +at | *--- End of ).*")]
    private static partial Regex StackFrame();

    private sealed class LineLogger(string category, Action<string> writeLine, bool json) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel != LogLevel.None;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            string level = logLevel.ToString().ToLowerInvariant();
            string message = Redact(formatter(state, exception));
            string? error = null;
            if (exception?.GetBaseException() is { } cause)
                error = Redact($"{cause.GetType().Name}: {cause.Message}");
            writeLine(json ? JsonLine(level, eventId, message, error, state) : TextLine(level, message, error));
        }

        private static string TextLine(string level, string message, string? error)
        {
            string suffix = error is null ? "" : $" ({error})";
            return $"{DateTime.UtcNow:u} {level}: {message}{suffix}".ReplaceLineEndings(" ");
        }

        private static void WriteFields(Utf8JsonWriter writer, IEnumerable<KeyValuePair<string, object?>> fields)
        {
            writer.WriteStartObject("fields");
            foreach ((string key, object? value) in fields)
            {
                // .NET lists the message's template among the fields.
                if (key == "{OriginalFormat}" || value is null)
                    continue;
                writer.WritePropertyName(JsonNamingPolicy.SnakeCaseLower.ConvertName(key));
                if (value is bool flag)
                    writer.WriteBooleanValue(flag);
                else if (value is int or long)
                    writer.WriteRawValue($"{value}");
                else
                    writer.WriteStringValue(Redact($"{value}"));
            }

            writer.WriteEndObject();
        }

        private string JsonLine(string level, EventId eventId, string message, string? error, object? state)
        {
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

            return Encoding.UTF8.GetString(line.WrittenSpan);
        }
    }
}
