using System.CommandLine;

namespace GeomFpop.Cli.Commands;

/// <summary>
/// A command that does something. The program gives it a token that Ctrl-C and SIGTERM cancel, and turns what it throws
/// into one line and an exit code: 2 for a <see cref="Pipeline.UsageException"/>, 130 for cancellation, and 1 for the rest.
/// </summary>
internal abstract class Verb(string name, string description, params string[] examples) : Command(name, description)
{
    /// <summary>Whole command lines, shown at the end of the command's help.</summary>
    public IReadOnlyList<string> Examples { get; } = examples;

    /// <summary>
    /// Whether a signal ends the process a second later even if the command has not returned. Reading standard input and
    /// writing to a full pipe cannot be cancelled. Leave it false for a command that needs time to stop in good order.
    /// </summary>
    public virtual bool MayBlockOnPipes => false;

    /// <returns>An <see cref="Pipeline.ExitCode"/>.</returns>
    public abstract Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation);
}
