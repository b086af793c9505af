using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Reports;
using GeomFpop.Reports.Pages;
using GeomFpop.Reports.Studies;

namespace GeomFpop.Cli.Commands.Studies;

/// <summary>Writes a study's report, which is one web page.</summary>
internal sealed class StudyReportFile(string path) : StudyOutput
{
    private readonly OutputFile file = OutputFile.Create(path);

    public StudyReportFile(PictureSpec spec)
        : this(ReportPathOf(spec))
    {
    }

    public string Path => path;

    public override void Write(StudyRun run)
    {
        PageWriter.Write(StudyPage.Of(run), file.Stream);
        file.Commit();
    }

    public override void Dispose() => file.Dispose();

    private static string ReportPathOf(PictureSpec spec)
    {
        if (spec is { Report: { } report, Plot: null, Samples: null })
            return report;
        throw new UsageException("this job is a study, which has no samples to choose or to plot. Give only --output FILE.html.");
    }
}
