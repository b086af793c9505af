using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tests.Support;
using GeomFpop.Tests.Support;

namespace GeomFpop.Formats.Tests.Inputs;

public sealed class InputFinderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public InputFinderTests()
    {
        Directory.CreateDirectory(folder["sub"]);
        foreach (string name in (string[])["b.tsv", "a.csv", ".hidden", "a.csv.tbi", "README.md", "out.seg", "sub/c.tsv"])
            File.WriteAllText(folder[name], "1\n");
    }

    [Theory]
    [InlineData("", "a.csv b.tsv")]
    [InlineData("*.tsv", "b.tsv")]
    [InlineData("**/*.tsv", "b.tsv sub/c.tsv")]
    [InlineData("s?b/*", "sub/c.tsv")]
    [InlineData("b.tsv *.?sv", "b.tsv a.csv")]
    public void Folders_and_globs_give_data_files_in_order_and_once(string arguments, string expected) =>
        Assert.Equal(expected,
            string.Join(' ', Find(arguments.Split(' ')).Select(input => Path.GetRelativePath(folder.Root, input.Name))));

    [Theory]
    [InlineData("absent.tsv", "no such file")]
    [InlineData("*.wig", "no file matches")]
    public void What_is_not_there_fails_alone_when_it_is_read(string argument, string message)
    {
        IReadOnlyList<InputSource> inputs = Find(argument, "a.csv");
        Assert.Contains(message, Assert.Throws<InputException>(() => SampleReader.Read(inputs[0], new()).ToList()).Message);
        Assert.Equal("a", Assert.Single(SampleReader.Read(inputs[1], new())).Name);
    }

    [Fact]
    public void Standard_input_can_be_read_twice()
    {
        InputSource input = Assert.Single(InputFinder.Find(["-"], () => new MemoryStream(Read.Gzip("y\n1\n2\n"))));
        for (int pass = 0; pass < 2; pass++)
            Assert.Equal("stdin y=1,2", new Read([.. SampleReader.Read(input, new())], []).Dump);
    }

    public void Dispose() => folder.Dispose();

    private IReadOnlyList<InputSource> Find(params string[] arguments) =>
        InputFinder.Find(arguments, () => Stream.Null, folder.Root);
}
