using System.CommandLine;
using GeomFpop.Cli.Terminal;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands.Completion;

/// <summary>The script holds the whole command tree, so that pressing Tab never waits for the program to start.</summary>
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
        Func<IReadOnlyList<CompletionScope>, string> script = OptionText.Choice<Func<IReadOnlyList<CompletionScope>, string>>(
            "shell", parsed.GetRequiredValue(shell),
            [("bash", CompletionScripts.Bash), ("zsh", CompletionScripts.Zsh), ("fish", CompletionScripts.Fish)]);
        string text = script([.. CompletionScope.Below(parsed.RootCommandResult.Command, "geomfpop")]);
        using StreamWriter output = StandardOutput.OpenText();
        output.Write(text.ReplaceLineEndings("\n") + "\n");
        return Task.FromResult(ExitCode.Done);
    }
}
