using System.CommandLine;

namespace GeomFpop.Cli.Options;

/// <summary>
/// Makes options whose values are taken as text and checked afterwards. A job file then gets the same messages as a command
/// line. The program also starts sooner than it would if the parser had a type of option for each type of value.
/// </summary>
internal static class TextOption
{
    public static Option<string> Create(string name, string valueName, string description, params string[] completions)
    {
        var option = new Option<string>(name) { HelpName = valueName, Description = description };
        if (completions.Length > 0)
            option.CompletionSources.Add(completions);
        return option;
    }
}
