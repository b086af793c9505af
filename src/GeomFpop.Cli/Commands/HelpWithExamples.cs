using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace GeomFpop.Cli.Commands;

/// <summary>The standard help with its options in groups, followed by the command's examples.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        TextWriter output = parseResult.InvocationConfiguration.Output;
        using var help = new StringWriter();
        parseResult.InvocationConfiguration.Output = help;
        int code = standard.Invoke(parseResult);
        output.Write(HelpGroups.Apply(help.ToString()));

        Command command = parseResult.CommandResult.Command;
        IEnumerable<string> examples = command is Verb verb
            ? verb.Examples
            : command.Subcommands.OfType<Verb>().SelectMany(child => child.Examples.Take(1)).Take(3);
        output.WriteLine("Examples:");
        foreach (string example in examples)
            output.WriteLine($"  {example}");
        return code;
    }
}
