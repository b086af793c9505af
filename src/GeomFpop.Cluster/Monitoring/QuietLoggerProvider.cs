using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace GeomFpop.Cluster.Monitoring;

/// <summary>
/// While a silo is sick, lets each kind of warning or error through only once. Every timer fails then, and their lines would bury
/// the one that names the cause.
/// </summary>
internal sealed class QuietLoggerProvider(ILoggerProvider inner, Func<bool> isSick) : ILoggerProvider
{
    private readonly ConcurrentDictionary<(string Category, int Event), bool> logged = [];

    public ILogger CreateLogger(string categoryName) => new QuietLogger(this, categoryName, inner.CreateLogger(categoryName));

    public void Dispose()
    {
    }

    private bool LetsThrough(string category, LogLevel level, EventId eventId)
    {
        if (isSick())
            return level is not (LogLevel.Warning or LogLevel.Error) || logged.TryAdd((category, eventId.Id), true);
        logged.Clear();
        return true;
    }

    private sealed class QuietLogger(QuietLoggerProvider provider, string category, ILogger inner) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => inner.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (provider.LetsThrough(category, logLevel, eventId))
                inner.Log(logLevel, eventId, state, exception, formatter);
        }
    }
}
