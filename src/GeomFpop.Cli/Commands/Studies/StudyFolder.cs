using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline.Options;
using GeomFpop.Study;
using GeomFpop.Study.Claims;

namespace GeomFpop.Cli.Commands.Studies;

/// <summary>Writes a study's tables and its report into a folder, and its claims to standard output.</summary>
internal sealed class StudyFolder : StudyOutput
{
    private readonly string folder;
    private readonly StudyReportFile report;

    public StudyFolder(string folder, string? report)
    {
        this.folder = folder;
        bool namesAFile =
            folder.EndsWith(".html", StringComparison.OrdinalIgnoreCase) || OutputFormats.OfFile(folder) is not null;
        if (folder is "" or "-" || namesAFile)
        {
            throw OptionText.Bad("--output", folder,
                "a study writes several files. Give a folder, and name the page with --report.");
        }

        if (report is not null && !PictureOptions.IsWebPage(report))
            throw OptionText.Bad("--report", report, "a report is a web page. Name a .html file.");
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw OptionText.Bad("--output", folder, $"the folder cannot be made. {error.Message} Choose another.");
        }

        // A folder that cannot be written to is found now, and not after hours of work. This leaves no file behind.
        OutputFile.Create(Path.Join(folder, "claims.tsv")).Dispose();
        this.report = new(report ?? Path.Join(folder, "report.html"));
    }

    public override void Dispose() => report.Dispose();

    public override void Write(StudyRun run)
    {
        StudyTable[] tables = [.. StudyTable.All(run.Found)];
        foreach (StudyTable table in tables)
        {
            using var file = OutputFile.Create(Path.Join(folder, $"{table.Name}.tsv"));
            table.WriteTo(file.Stream, OutputFormat.Tsv);
            file.Commit();
        }

        report.Write(run);
        StandardError.WriteLine(
            $"wrote {tables.Length} tables in {UserText.Printable(folder)}, and the report {UserText.Printable(report.Path)}");
        using StreamWriter text = StandardOutput.OpenText();
        foreach (Claim claim in Claim.All(run.Found))
        {
            text.WriteLine(
                $"{claim.Verdict,-9}{claim.Paper} ({claim.Experiment.Source}{(claim.Cached ? "; cached timings" : "")})");
            foreach (Evidence part in claim.Parts)
                text.WriteLine($"{"",-11}{part.Text}");
        }
    }
}
