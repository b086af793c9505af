using System.CommandLine;
using GeomFpop.Cli.Terminal;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands.Completion;

/// <summary>
/// <c>geomfpop completion</c> prints a shell script. It holds the whole command tree, so Tab never waits for the program.
/// </summary>
internal sealed class CompletionCommand : Verb
{
    private readonly Argument<string> shell = new("shell") { Description = "bash, zsh or fish.", HelpName = "shell" };

    public CompletionCommand()
        : base("completion", "Prints a script with which a shell completes commands, options and their values.",
            "source <(geomfpop completion bash)",
            "source <(geomfpop completion zsh)",
            "geomfpop completion fish > ~/.config/fish/completions/geomfpop.fish")
    {
        shell.CompletionSources.Add("bash", "zsh", "fish");
        Add(shell);
    }

    public override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        CompletionScope[] scopes = [.. CompletionScope.Below(parsed.RootCommandResult.Command, "geomfpop")];
        string text = OptionText.OneOf("shell", parsed.GetRequiredValue(shell), "bash", "zsh", "fish") switch
        {
            "bash" => CompletionScripts.Bash(scopes),
            "zsh" => CompletionScripts.Zsh(scopes),
            _ => CompletionScripts.Fish(scopes),
        };
        using StreamWriter output = StandardOutput.OpenText();
        output.Write(text.ReplaceLineEndings("\n") + "\n");
        return Task.FromResult(ExitCode.Done);
    }
}
