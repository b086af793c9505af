using System.Text.RegularExpressions;
using GeomFpop.Cli.Commands;
using GeomFpop.Cli.Commands.Completion;
using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests.Commands;

public sealed partial class HelpTests
{
    public static TheoryData<string> Commands =>
        [.. CompletionScope.Below(Program.CreateRoot(), "geomfpop").Select(scope => scope.Path)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_commands_help_ends_with_examples_of_it_that_parse(string command)
    {
        var help = new StringWriter();
        Assert.Equal(0, Program.CreateRoot().Parse([.. command.Split(' ')[1..], "--help"]).Invoke(new() { Output = help }));
        string examples = help.ToString().Split("Examples:")[1];

        Assert.Contains(CommandLines(examples), line => $"geomfpop {line} ".StartsWith($"{command} ", StringComparison.Ordinal));
        Assert.All(CommandLines(examples), line => Assert.Null(Problem(line)));
    }

    [Theory]
    [InlineData("detect")]
    [InlineData("segment")]
    [InlineData("submit")]
    [InlineData("tune")]
    public void A_long_help_starts_with_a_few_common_options_and_gives_each_of_the_rest_a_group(string command)
    {
        var help = new StringWriter();
        System.CommandLine.ParseResult parsed = Program.CreateRoot().Parse([command, "--help"]);
        parsed.Invoke(new() { Output = help });
        string[][] groups = [.. help.ToString().ReplaceLineEndings("\n").Split("\n\n")
            .Select(section => OptionEntry().Matches(section).Select(entry => entry.Groups[1].Value).ToArray())
            .Where(flags => flags.Length > 0)];

        Assert.Contains("--penalty", groups[0]);
        Assert.InRange(groups[0].Length, 1, 10);
        Assert.Equal(["--help"], groups[^1]);
        Assert.Equal(
            parsed.CommandResult.Command.Options.Where(option => !option.Hidden).Select(option => option.Name).Order(),
            groups[..^1].SelectMany(flags => flags).Order());
    }

    [Fact]
    public void Every_command_in_the_manual_parses_even_if_it_cannot_be_run()
    {
        string[] lines =
        [
            .. Directory.GetFiles(Path.Join(Repository.Root, "docs"), "*.md").Append(Path.Join(Repository.Root, "README.md"))
                .SelectMany(page => ShellBlock().Matches(File.ReadAllText(page)))
                .SelectMany(block => CommandLines(block.Groups[1].Value)),
        ];

        Assert.NotEmpty(lines);
        Assert.All(lines, line => Assert.Null(Problem(line)));
        Assert.NotNull(Problem(CommandLines("cat a.tsv | geomfpop segment - \\\n --penality 3 > b.tsv").Single()));
    }

    [Fact]
    public void The_version_is_that_of_the_packages()
    {
        using var here = new Workspace();
        string version = here.Run("--version").Expect().Lines.Single().Split('+')[0];
        Assert.Contains($"<Version>{version}</Version>", File.ReadAllText(Path.Join(Repository.Root, "Directory.Build.props")));
    }

    private static string? Problem(string line) => UsageErrors.Find(Program.CreateRoot().Parse(line.Replace('\'', '"')));

    private static IEnumerable<string> CommandLines(string script) =>
        Call().Matches(script.Replace("\\\n", " ")).Select(call => call.Groups[1].Value.Trim());

    [GeneratedRegex(@"^```(?:sh|console)\b.*\n((?:.*\n)*?)```", RegexOptions.Multiline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"^  (?:-., )*(--[\w-]+)", RegexOptions.Multiline)]
    private static partial Regex OptionEntry();

    /// <summary>The program where a command may start, and its arguments up to a pipe, a redirection or a comment.</summary>
    [GeneratedRegex("""(?:^|[|(&;]|^\$) *geomfpop ((?:"[^"]*"|'[^']*'|(?! #| \d>)[^|&;<>)\n])*)""", RegexOptions.Multiline)]
    private static partial Regex Call();
}
