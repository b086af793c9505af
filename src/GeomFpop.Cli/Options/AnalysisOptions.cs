using System.CommandLine;
using GeomFpop.Formats;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Options;

/// <summary>Offers rows of the <see cref="OptionTable"/> as a command's options.</summary>
internal sealed class AnalysisOptions(IEnumerable<OptionRow> rows)
{
    private readonly Dictionary<OptionRow, Option> options = [];

    /// <summary>The option that <see cref="AddTo"/> made of a row.</summary>
    public Option this[OptionRow row] => options[row];

    public void AddTo(Command command)
    {
        foreach (OptionRow row in rows)
        {
            Option option = row.ValueName is null
                ? new Option<bool>(row.Name) { Description = row.Help }
                : TextOption.Create(row.Name, row.ValueName, row.Help, row.Completions);
            options.Add(row, option);
            command.Add(option);
        }
    }

    /// <exception cref="UsageException">A reading option or the preset is wrong.</exception>
    public AnalysisSpec Bind(ParseResult parsed) => OptionTable.Parse(row => TextOf(row, parsed));

    /// <exception cref="UsageException">A reading option is wrong.</exception>
    public ReadOptions BindReading(ParseResult parsed) => ReadingOptions.Parse(row => TextOf(row, parsed));

    private string? TextOf(OptionRow row, ParseResult parsed) => options.GetValueOrDefault(row) switch
    {
        Option<string> option => parsed.GetValue(option),
        Option<bool> flag when parsed.GetValue(flag) => OptionRow.FlagOn,
        _ => null,
    };
}
