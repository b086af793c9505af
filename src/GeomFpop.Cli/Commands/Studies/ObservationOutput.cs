using GeomFpop.Cli.Terminal;
using GeomFpop.Formats;
using GeomFpop.Jobs;
using GeomFpop.Jobs.Durable;
using GeomFpop.Jobs.Studies;

namespace GeomFpop.Cli.Commands;

/// <summary>What <c>results</c> and <c>resume</c> write for a study: every observation or, as its summary, the claims.</summary>
internal sealed class ObservationOutput : StudyOutput
{
    private readonly OutputSpec _spec;
    private readonly OutputFile? _file;

    public ObservationOutput(OutputSpec spec)
    {
        if (spec.Format.IsGenomic() || spec.View is not (View.Segments or View.Summary))
        {
            throw new UsageException("this job is a study. It has a table of observations, and with --summary one of claims, " +
                "as table, tsv, csv, jsonl or parquet.");
        }

        (_spec, _file) = (spec, spec.Path is null ? null : OutputFile.Create(spec.Path));
    }

    public override void Dispose() => _file?.Dispose();

    public override void Write(StudyRun run)
    {
        using var standardOutput = new StandardOutput();
        StudyTable table = _spec.View == View.Summary ? StudyTable.Claims(run.Found) : StudyTable.Observations(run.Found);
        table.WriteTo(_file?.Stream ?? standardOutput, _spec.Format);
        _file?.Commit();
    }
}
