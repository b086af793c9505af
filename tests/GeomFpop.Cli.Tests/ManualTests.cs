using System.Text.RegularExpressions;
using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests;

/// <summary>Runs the commands that the manual shows, on a copy of the bundled samples.</summary>
public sealed partial class ManualTests : IDisposable
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);
    private static readonly string Samples = Path.Join(Root, "samples");

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("docs/cli.md")]
    [InlineData("docs/penalty.md")]
    public void Examples_run_and_print_what_the_page_shows(string page)
    {
        foreach (string name in SampleFiles())
            _here.Write(Path.Join("samples", name), File.ReadAllText(Path.Join(Samples, name)));
        RunExamples(page);
    }

    [Fact]
    public void The_samples_are_what_their_commands_write()
    {
        RunExamples("samples/README.md");
        Assert.All(
            SampleFiles().Where(name => name.EndsWith("sv", StringComparison.Ordinal)),
            name => Assert.Equal(File.ReadAllText(Path.Join(Samples, name)), _here.Read(name)));
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Join(folder, "GeomFpop.Cluster.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);

    private static IEnumerable<string> SampleFiles() =>
        Directory.EnumerateFiles(Samples, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Samples, path)).Where(name => !name.StartsWith('.'));

    /// <summary>A bare command, or one after a prompt with its output below.</summary>
    [GeneratedRegex(@"^geomfpop (?<line>.*)|^\$ geomfpop (?<line>.*)\n(?<output>(?:[^$`].*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Example();

    private void RunExamples(string page)
    {
        MatchCollection examples = Example().Matches(File.ReadAllText(Path.Join(Root, page)));
        Assert.NotEmpty(examples);
        foreach (Match example in examples)
        {
            ProgramRun run = _here.Run(example.Groups["line"].Value.Split(' ')).Expect();
            if (example.Groups["output"].Success)
                Assert.Equal(example.Groups["output"].Value, run.Output);
        }
    }
}
