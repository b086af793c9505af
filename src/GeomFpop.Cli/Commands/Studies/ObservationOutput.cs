using GeomFpop.Cli.Terminal;
using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Study;

namespace GeomFpop.Cli.Commands.Studies;

/// <summary>What <c>results</c> and <c>resume</c> write for a study: every observation or, as its summary, the claims.</summary>
internal sealed class ObservationOutput : StudyOutput
{
    private readonly OutputSpec spec;
    private readonly OutputFile? file;

    public ObservationOutput(OutputSpec spec)
    {
        if (spec.Format.IsGenomic() || spec.View is not (View.Segments or View.Summary))
        {
            throw new UsageException("this job is a study. It has a table of observations, and with --summary one of claims, " +
                "as table, tsv, csv, jsonl or parquet.");
        }

        this.spec = spec;
        file = spec.Path is null ? null : OutputFile.Create(spec.Path);
    }

    public override void Dispose() => file?.Dispose();

    public override void Write(StudyRun run)
    {
        using var standardOutput = new StandardOutput();
        StudyTable table = spec.View == View.Summary ? StudyTable.Claims(run.Found) : StudyTable.Observations(run.Found);
        table.WriteTo(file?.Stream ?? standardOutput, spec.Format);
        file?.Commit();
    }
}
