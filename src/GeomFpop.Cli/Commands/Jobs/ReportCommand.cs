using System.CommandLine;
using GeomFpop.Cli.Commands.Studies;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Sweeps;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>report</c> command, which draws a stored job.</summary>
internal sealed class ReportCommand : JobVerb
{
    private readonly StoreOptions storeOptions = new();
    private readonly PictureOptions pictureOptions = new("--output");
    private readonly CallOptions calls = new();
    private readonly Option<bool> wait = new("--wait") { Description = "Waits for the job's end first." };

    private readonly Option<string> labelFile = TextOption.Create("--labels", "FILE",
        "Scores a job over a range of penalties against labelled regions, as tune does, and draws them.");

    public ReportCommand()
        : base("report", "Draws a job from the store, as a page that works offline or as a figure of one sample.",
            "geomfpop report latest --output cohort.html",
            "geomfpop report 20260131-142501 --samples tumour3 --region 7 --plot tumour3.svg")
    {
        Job.Description = JobOrSchedule;
        pictureOptions.AddTo(this);
        calls.AddTo(this);
        Add(labelFile);
        Add(wait);
        storeOptions.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        PictureSpec spec = pictureOptions.Bind(parsed, calls.Bind(parsed))
            ?? throw new UsageException(
                "name a file to write: --output FILE.html for a report, or --plot FILE.svg for a figure.");
        IStore store = storeOptions.Open(parsed);
        var jobs = new JobStore(store);
        JobRecord job = await LoadJobOrRunAsync(parsed, store, parsed.GetValue(wait), cancellation);
        if (job.IsStudy)
        {
            using var page = new StudyReportFile(spec);
            return await page.WriteAsync(store, job, parsed.GetValue(wait), cancellation);
        }

        PictureOptions.CheckAreApart(spec, output: null, job.Inputs.Select(input => input.Name));
        Analysis analysis = job.ToAnalysis();
        string? labelPath = parsed.GetValue(labelFile);
        List<Label>? labels = labelPath is null ? null : ReadLabels(labelPath, job, analysis);
        using Tuner? tuner = labels is null ? null : new Tuner(analysis, labels);
        using var pictures = new PictureSink(analysis, spec, tuner, labels);
        JobStatus status = await JobSession.StatusAsync(jobs, job.Id, parsed.GetValue(wait), cancellation);
        int code = await Blocking.OnOwnThread(() => JobSession.WriteResults(store, job, status, pictures, cancellation));
        if (tuner is not null && status.IsComplete)
        {
            foreach (string warning in TuningReport.Warnings(tuner, labelPath!))
                StandardError.WriteLine(warning);
        }

        return code;
    }

    private static List<Label> ReadLabels(string path, JobRecord job, Analysis analysis)
    {
        bool isOneRange =
            analysis.Settings[0].Target is PenaltyRange && analysis.Settings.Skip(1).All(setting => setting.ContinuesRange);
        if (!isOneRange)
        {
            throw new UsageException($"--labels needs a job of one range of penalties and one method, and job {job.Id} is not. "
                + "Run 'geomfpop tune' with --report.");
        }

        return LabelTable.Read(
            TuneCommand.LabelSource(path), job.Inputs is [var only] ? SampleNames.OfFile(only.Name) : null, analysis.Read);
    }
}
