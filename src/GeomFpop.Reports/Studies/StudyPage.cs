using GeomFpop.Jobs.Studies;
using GeomFpop.Reports.Pages;
using GeomFpop.Reports.Runs;
using GeomFpop.Study;
using GeomFpop.Study.Claims;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Reports.Studies;

/// <summary>Lays out a study's report: how it was run, then each experiment's figures and claims.</summary>
internal static class StudyPage
{
    public static Page Of(StudyRun run)
    {
        Claim[] claims = Claim.All(run.Found);
        return new("The paper's study",
            $"Job {run.Job.Id}, started on {run.Status.Started.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC " +
            $"by geomfpop {run.Job.Program}",
        [
            Overview(run, claims),
            .. from experiment in run.Found.Study.Experiments
               let section = new StudyFigures(run.Found, experiment).Build()
               select section with
               {
                   Blocks = [.. CacheMark(run.Found, experiment), .. section.Blocks, Claims(experiment, claims)],
               },
        ]);
    }

    private static Section Overview(StudyRun run, Claim[] claims)
    {
        (Measurements found, StudyPlan study) = (run.Found, run.Found.Study);
        TrialResult[] timed = [.. found.Trials.Where(Measurements.IsTimed)];
        string[] kinds = [.. timed.Select(trial => trial.Machine.Kind).Distinct()];
        string clocks = string.Join(" and ", timed.Select(trial => trial.Machine.Clock).Distinct());
        int compared = found.Comparisons.Concat(found.TimedComparisons).Sum(one => one.Signals);
        List<Block> blocks =
        [
            new Tiles(
            [
                new("Size", study.Size.Name), new("Trials", $"{found.Trials.Count:N0}"),
                new("Time", Words.Duration(run.Status.Updated - run.Status.Started)),
                .. compared == 0 ? [] : (Fact[])
                [
                    new("Identical to PELT", $"{compared - found.Disagreements:N0} of {compared:N0}",
                        found.Disagreements == 0 ? Tone.Good : Tone.Error),
                ],
                new("Claims that agree", $"{claims.Count(claim => claim.Verdict == Claim.Agrees)} of {claims.Length}"),
            ]),
            new Paragraph(
                "These are the experiments of Pishchagina, Rigaill and Runge, Geometric-Based Pruning Rules for Change Point " +
                "Detection in Multiple Independent Time Series (Computo, 2024), on this program's searches. 'auto' is its " +
                "default search, which the paper does not have. The data are Gaussian with a known sd of 1, and the penalty " +
                "is 2 p ln n."),
            new Facts(
            [
                new("Data sets", $"{study.DataSets:N0} for each curve, from seed {study.Seed}"),
                new("Time limit", $"{study.TimeLimit:G6} s for one search"),
                new("Ran", run.Status.Cluster is null ? "in one process" : $"on cluster {run.Status.Cluster}"),
                .. timed.Length == 0 ? [] : (Fact[])
                [
                    new("Timed on", string.Join("; ", kinds)),
                    new("Timings", $"{clocks} of one thread, " +
                        $"up to {timed.Max(trial => trial.AtOnce)} at once in a process"),
                ],
            ]),
        ];
        if (study.Size != StudySize.Full)
            blocks.Add(new Paragraph(
                "The sizes are below the paper's, and some verdicts change with size. --full has the paper's.", Tone.Warning));
        if (kinds.Length > 1)
            blocks.Add(new Paragraph(
                $"The timings come from {kinds.Length} kinds of machine, so their ratios mix the two effects.", Tone.Warning));
        if (found.CacheNotice is { } notice)
            blocks.Add(new Paragraph(notice, Tone.Warning));
        if (run.Failures.Count > 0)
            blocks.Add(new Listing($"What failed ({run.Failures.Count:N0})", run.Failures, Tone.Error));
        blocks.Add(new Table("The paper's claims",
            [new("Source", CellStyle.Text), new("Claim", CellStyle.Prose), new("Verdict", CellStyle.Text)],
            [.. claims.Select(claim => (object?[])[claim.Experiment.Source, claim.Paper, Verdict(claim)])]));
        return new("Overview", blocks);
    }

    private static string Verdict(Claim claim) => claim.Verdict + (claim.Cached ? " (cached)" : "");

    private static Block[] CacheMark(Measurements found, Experiment experiment) =>
        found.Of(experiment).Where(curve => curve.Key.IsTimed).Sum(curve => curve.Cached) is > 0 and int cached
            ? [new Paragraph($"Cached: an earlier run of this job timed {Words.Count(cached, "trial")} of this section.",
                Tone.Warning)]
            : [];

    private static Table Claims(Experiment experiment, Claim[] claims) => new($"Against the paper's {experiment.Source}",
        [new("Claim", CellStyle.Prose), new("Measured", CellStyle.Prose), new("Verdict", CellStyle.Text)],
    [
        .. from claim in claims
           where claim.Experiment == experiment
           select (object?[])[claim.Paper, claim.Measured.Replace("; ", "\n", StringComparison.Ordinal), Verdict(claim)],
    ]);
}
