using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands;

/// <summary><c>geomfpop inspect</c> reads inputs and describes them, without solving anything.</summary>
internal sealed class InspectCommand : Verb
{
    private readonly Argument<string[]> inputsArgument = new("input")
    {
        Description = "Files, folders, globs, or - for standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> formatOption = TextOption.Create("--format", "FORMAT",
        "tsv, csv or jsonl give a row for every series, in place of the report.", "tsv", "csv", "jsonl");

    private readonly AnalysisOptions reading = new(ReadingOptions.Rows);

    public InspectCommand()
        : base("inspect", "Shows how inputs will be read: format, roles, series, rows and missing cells.",
            "geomfpop inspect tumour.cnr",
            "geomfpop inspect wide.tsv --position kb --separately",
            "geomfpop inspect profiles/ --format tsv")
    {
        Add(inputsArgument);
        reading.AddTo(this);
        Add(formatOption);
    }

    public override bool MayBlockOnPipes => true;

    public override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        ReadOptions options = reading.BindReading(parsed);
        OutputFormat format = OptionText.Choice<OutputFormat>("--format", parsed.GetValue(formatOption) ?? "table",
            [("table", OutputFormat.Table), ("tsv", OutputFormat.Tsv), ("csv", OutputFormat.Csv), ("jsonl", OutputFormat.Jsonl)]);
        IReadOnlyList<InputSource> inputs = InputFinder.Find(parsed.GetRequiredValue(inputsArgument), Console.OpenStandardInput);
        using var output = new StandardOutput();
        using var inspection = new Inspection(output, format, StandardError.WriteLine);
        inspection.Write(inputs, options, cancellation);
        if (inspection.Failures == 0)
            return Task.FromResult(ExitCode.Done);
        return Task.FromResult(inspection.Series == 0 ? ExitCode.Usage : ExitCode.Partial);
    }
}
