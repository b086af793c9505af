namespace GeomFpop.Cli.Commands;

/// <summary>Sorts a long list of options under headings, so that the few that most people need come first.</summary>
internal static class HelpGroups
{
    private const string Heading = "Options:";
    private const int MostOptionsWithoutGroups = 20;

    /// <summary>An option that is not named here comes last, under "Other options".</summary>
    private static readonly (string Heading, string Flags)[] Groups =
    [
        ("Common options", "--labels --values --position --model --penalty --changes --preset --call --output --format --report"),
        ("Jobs and clusters", "--store --cluster --detach --dry-run --store-timeout --certificate --key --ca"),
        ("What counts as a change", "--min-length --min-change --max-gap --confidence --period --outliers --noise --sigma "
            + "--sigma-floor --dispersion --lags --cap"),
        ("Columns", "--sample --chromosome --end --weights --covariates --trials --baf --separately --join"),
        ("Reading files", "--input-format --sheet --delimiter --decimal --date-order --encoding --header --skip --missing "
            + "--transpose --order"),
        ("Other tables", "--list-changes --summary --cohort --curve --gains-losses --breakpoints --regions --matrix --threshold "
            + "--loh-threshold --window"),
        ("Figures", "--plot --plot-cohort --samples --region"),
        ("Search and resources", "--method --seed --stats --threads --memory"),
    ];

    /// <param name="help">The parser's help, which has wrapped and aligned the options already.</param>
    public static string Apply(string help)
    {
        string[] sections = help.ReplaceLineEndings("\n").Split("\n\n");
        return string.Join("\n\n", sections.Select(Regroup)).ReplaceLineEndings();
    }

    private static string Regroup(string section)
    {
        const string EntryStart = "\n  -";
        if (section.Split(EntryStart) is not [Heading, .. { Length: > MostOptionsWithoutGroups } entries])
            return section;
        (string Flag, string Heading)[] places =
            [.. Groups.SelectMany(group => group.Flags.Split(' ').Select(flag => (flag, group.Heading))), ("", "Other options")];
        return string.Join("\n\n", entries.Select(entry => EntryStart + entry).OrderBy(PlaceOf)
            .GroupBy(entry => places[PlaceOf(entry)].Heading, (heading, group) => $"{heading}:{string.Concat(group)}"));

        int PlaceOf(string entry)
        {
            string flag = entry.Split(' ', '\n').First(word => word.StartsWith("--", StringComparison.Ordinal));
            return Array.FindIndex(places, place => place.Flag == flag || place.Flag == "");
        }
    }
}
