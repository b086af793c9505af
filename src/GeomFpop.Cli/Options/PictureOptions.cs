using System.CommandLine;
using GeomFpop.Formats;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Options;
using GeomFpop.Reports;
using GeomFpop.Reports.Figures;

namespace GeomFpop.Cli.Options;

/// <summary>The options that ask for a report or a figure.</summary>
/// <param name="reportName">What the option that names the report is called in this command.</param>
internal sealed class PictureOptions(string reportName = "--report")
{
    private readonly Option<string> reportOption = TextOption.Create(reportName, "FILE.html",
        "Writes a report: one page with plots of the run, which works offline.");

    private readonly Option<string> plotOption =
        TextOption.Create("--plot", "FILE", "Writes a figure of one sample, as .svg or .png.");

    private readonly Option<string> cohortOption =
        TextOption.Create("--plot-cohort", "FILE", "Writes the cohort's heat map, gains and losses, as .svg or .png.");

    private readonly Option<string> samplesOption = TextOption.Create("--samples", "A,B",
        "The samples whose data a report holds, or a figure shows (globs too). It does not limit what is solved.");

    private readonly Option<string> regionOption = TextOption.Create("--region", "REGION",
        "What a figure shows: a chromosome, positions or both, as in 7, 100..200 or 7:5e7..6e7.");

    /// <summary>Refuses pictures that would replace an input or another output.</summary>
    /// <exception cref="UsageException">One would.</exception>
    public static void CheckAreApart(PictureSpec? pictures, string? output, IEnumerable<string> inputs)
    {
        HashSet<string> taken = output is null ? [] : [Path.GetFullPath(output)];
        foreach (string? path in (string?[])[pictures?.Report, pictures?.Plot, pictures?.CohortPlot])
        {
            OutputSpec.CheckIsNoInput("the picture", path, inputs);
            if (path is not null && !taken.Add(Path.GetFullPath(path)))
                throw new UsageException($"{UserText.Quote(path)} is named for two outputs. Give each a file of its own.");
        }
    }

    public static bool IsWebPage(string path) => Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm";

    public void AddTo(Command command)
    {
        if (reportName == "--output")
            reportOption.Aliases.Add("-o");
        foreach (Option option in (Option[])[reportOption, plotOption, cohortOption, samplesOption, regionOption])
            command.Add(option);
    }

    /// <returns>Null if no picture is asked for.</returns>
    /// <exception cref="UsageException">An option is wrong.</exception>
    public PictureSpec? Bind(ParseResult parsed, CallRules calls)
    {
        string? report = parsed.GetValue(reportOption);
        string? plot = BindFigure(parsed, plotOption);
        string? cohort = BindFigure(parsed, cohortOption);
        string? samples = parsed.GetValue(samplesOption);
        string? region = parsed.GetValue(regionOption);
        if (report is not null && !IsWebPage(report))
        {
            throw OptionText.Bad(reportName, report,
                "a report is a web page. Name a .html file, or use --plot for .svg and .png.");
        }

        if (region is not null && plot is null)
            throw new UsageException("--region chooses what a figure shows. Add --plot FILE.svg, or leave it out.", "--region");
        if ((report ?? plot ?? cohort) is not null)
            return new(report, plot, samples, region is null ? null : Region.Parse(region), calls) { CohortPlot = cohort };
        if (samples is null)
            return null;
        throw new UsageException($"--samples chooses what is drawn, so it needs {reportName} or --plot. "
            + "The column that holds the samples' names is --sample.", "--samples");
    }

    private static string? BindFigure(ParseResult parsed, Option<string> option)
    {
        string? path = parsed.GetValue(option);
        return path is null || Figure.IsSvg(path) || Figure.IsPng(path)
            ? path
            : throw OptionText.Bad(option.Name, path, "name a .svg or a .png file.");
    }
}
