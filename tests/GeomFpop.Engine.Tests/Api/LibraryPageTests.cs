using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace GeomFpop.Engine.Tests.Api;

/// <summary>Compiles each example of docs/library.md as a program of its own, which sees only the public types.</summary>
public sealed partial class LibraryPageTests
{
    [Fact]
    public void Every_example_prints_what_the_page_says()
    {
        string page = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "library.md"));
        MatchCollection examples = Example().Matches(page);

        Assert.NotEmpty(examples);
        Assert.Equal(page.Split("```csharp").Length - 1, examples.Count);
        Assert.All(examples, example => Assert.Equal(example.Groups["output"].Value, Run(example.Groups["code"].Value)));
    }

    private static string Run(string code)
    {
        string[] libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        using var image = new MemoryStream();
        EmitResult built = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText("global using System;")],
            libraries.Select(path => MetadataReference.CreateFromFile(path))).Emit(image);
        Assert.True(built.Success, string.Join('\n', built.Diagnostics));

        using var printed = new StringWriter { NewLine = "\n" };
        TextWriter console = Console.Out;
        Console.SetOut(printed);
        try
        {
            Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }

        return printed.ToString();
    }

    [GeneratedRegex("```csharp\n(?<code>[^`]*)```\n\n```text\n(?<output>[^`]*)```")]
    private static partial Regex Example();
}
