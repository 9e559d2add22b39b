using System.Globalization;
using Microsoft.Extensions.Logging;
using Orleans.Serialization;

namespace Dse.Cli.Output;

/// <summary>A silo's log on standard error, a line for each event. DSE_LOG=debug adds every shard, and what Orleans says.</summary>
internal sealed class SiloLog : ILoggerProvider, ILogger
{
    public static void AddTo(ILoggingBuilder logging)
    {
        bool isDebug = string.Equals(Environment.GetEnvironmentVariable("DSE_LOG"), "debug", StringComparison.OrdinalIgnoreCase);
        logging.AddProvider(new SiloLog()).SetMinimumLevel(isDebug ? LogLevel.Information : LogLevel.Error)
            .AddFilter("Polly", LogLevel.None).AddFilter("Dse", isDebug ? LogLevel.Debug : LogLevel.Information);
    }

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        // A draining silo offers its grains' state to the next, which reads it from Redis instead. That is no fault.
        string message = formatter(state, exception);
        if (exception is not CodecNotFoundException || !message.Contains("dehydrat", StringComparison.Ordinal))
        {
            Terminal.Note(string.Create(
                CultureInfo.InvariantCulture, $"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ} {logLevel.ToString().ToLowerInvariant()}: {message} {exception?.Message}").ReplaceLineEndings(" ").TrimEnd());
        }
    }

    public void Dispose()
    {
    }
}
