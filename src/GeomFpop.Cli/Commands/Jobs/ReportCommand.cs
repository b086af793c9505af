using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Jobs;
using GeomFpop.Jobs.Durable;
using GeomFpop.Reports;

namespace GeomFpop.Cli.Commands;

internal sealed class ReportCommand : JobVerb
{
    private readonly StoreOptions _where = new();
    private readonly PictureOptions _pictures = new("--output");
    private readonly CallOptions _calls = new();
    private readonly Option<bool> _wait = new("--wait") { Description = "Waits for the job's end first." };

    public ReportCommand()
        : base("report", "Draws a job from the store, as a page that works offline or as a figure of one sample.",
            "geomfpop report latest --output cohort.html",
            "geomfpop report 20260131-142501 --samples tumour3 --region 7 --plot tumour3.svg")
    {
        _pictures.AddTo(this);
        _calls.AddTo(this);
        Add(_wait);
        _where.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        PictureSpec spec = _pictures.Bind(parsed, _calls.Bind(parsed))
            ?? throw new UsageException(
                "name a file to write: --output FILE.html for a report, or --plot FILE.svg for a figure.");
        IStore store = _where.Open(parsed);
        var jobs = new JobStore(store);
        JobRecord job = await jobs.LoadAsync(await ResolveAsync(parsed, jobs, cancellation), cancellation);
        if (job.IsStudy)
        {
            using var page = new StudyReportFile(spec);
            return await page.WriteAsync(store, job, parsed.GetValue(_wait), cancellation);
        }

        PictureOptions.CheckAreApart(spec, output: null, job.Inputs.Select(input => input.Name));
        using var pictures = new PictureSink(job.ToAnalysis(), spec, output: null);
        JobStatus status = await JobSession.StatusAsync(jobs, job.Id, parsed.GetValue(_wait), cancellation);
        return await Blocking.OnOwnThread(() => JobSession.Write(store, job, status, pictures, cancellation));
    }
}
