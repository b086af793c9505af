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
    private const string Introduction =
        "These are the experiments of Pishchagina, Rigaill and Runge, Geometric-Based Pruning Rules for Change Point " +
        "Detection in Multiple Independent Time Series (Computo, 2024), on this program's searches. 'auto' is its " +
        "default search, which the paper does not have. The data are Gaussian with a known sd of 1, and the penalty " +
        "is 2 p ln n.";

    public static Page Of(StudyRun run)
    {
        Measurements measurements = run.Found;
        Claim[] claims = Claim.All(measurements);
        string subtitle = $"Job {run.Job.Id}, started on {run.Status.Started.UtcDateTime:yyyy-MM-dd 'at' HH:mm} UTC " +
            $"by geomfpop {run.Job.Program}";
        IEnumerable<Section> experiments =
            measurements.Study.Experiments.Select(experiment => ExperimentSection(measurements, experiment, claims));
        return new Page("The paper's study", subtitle, [OverviewSection(run, claims), .. experiments]);
    }

    private static Section OverviewSection(StudyRun run, Claim[] claims)
    {
        List<Block> blocks =
        [
            new Tiles([.. Headlines(run, claims)]),
            new Paragraph(Introduction),
            new Facts([.. Conditions(run)]),
            .. Warnings(run.Found).Select(text => new Paragraph(text, Tone.Warning)),
        ];
        if (run.Failures.Count > 0)
            blocks.Add(new Listing($"What failed ({run.Failures.Count:N0})", run.Failures, Tone.Error));
        blocks.Add(new Table("The paper's claims",
            [new("Source", CellStyle.Text), new("Claim", CellStyle.Prose), new("Verdict", CellStyle.Text)],
            [.. claims.Select(claim => (object?[])[claim.Experiment.Source, claim.Paper, Verdict(claim)])]));
        return new Section("Overview", blocks);
    }

    private static IEnumerable<Fact> Headlines(StudyRun run, Claim[] claims)
    {
        Measurements measurements = run.Found;
        yield return new("Size", measurements.Study.Size.Name);
        yield return new("Trials", $"{measurements.Trials.Count:N0}");
        yield return new("Time", Words.Duration(run.Status.Updated - run.Status.Started));
        int compared = measurements.ComparedSearches;
        if (compared > 0)
        {
            Tone tone = measurements.Disagreements == 0 ? Tone.Good : Tone.Error;
            yield return new("Identical to PELT", $"{compared - measurements.Disagreements:N0} of {compared:N0}", tone);
        }

        yield return new("Claims that agree", $"{claims.Count(claim => claim.Verdict == Claim.Agrees)} of {claims.Length}");
    }

    private static IEnumerable<Fact> Conditions(StudyRun run)
    {
        StudyPlan study = run.Found.Study;
        yield return new("Data sets", $"{study.DataSets:N0} for each curve, from seed {study.Seed}");
        yield return new("Time limit", $"{study.TimeLimit:G6} s for one search");
        yield return new("Ran", run.Status.Cluster is null ? "in one process" : $"on cluster {run.Status.Cluster}");
        IReadOnlyList<TrialResult> timed = run.Found.TimedTrials;
        if (timed.Count == 0)
            yield break;
        string clocks = string.Join(" and ", timed.Select(trial => trial.Machine.Clock).Distinct());
        yield return new("Timed on", string.Join("; ", MachineKinds(run.Found)));
        yield return new("Timings", $"{clocks} of one thread, up to {timed.Max(trial => trial.AtOnce)} at once in a process");
    }

    private static IEnumerable<string> Warnings(Measurements measurements)
    {
        if (measurements.Study.Size != StudySize.Full)
            yield return "The sizes are below the paper's, and some verdicts change with size. --full has the paper's.";
        int kinds = MachineKinds(measurements).Length;
        if (kinds > 1)
            yield return $"The timings come from {kinds} kinds of machine, so their ratios mix the two effects.";
        if (measurements.CacheNotice is { } notice)
            yield return notice;
    }

    private static string[] MachineKinds(Measurements measurements) =>
        [.. measurements.TimedTrials.Select(trial => trial.Machine.Kind).Distinct()];

    private static Section ExperimentSection(Measurements measurements, Experiment experiment, Claim[] claims)
    {
        List<Block> blocks = [];
        int cached = measurements.CachedTimings(experiment);
        if (cached > 0)
        {
            string text = $"Cached: an earlier run of this job timed {Words.Count(cached, "trial")} of this section.";
            blocks.Add(new Paragraph(text, Tone.Warning));
        }

        Section figures = new StudyFigures(measurements, experiment).Build();
        blocks.AddRange(figures.Blocks);
        blocks.Add(ClaimsTable(experiment, claims));
        return new Section(figures.Title, blocks);
    }

    private static Table ClaimsTable(Experiment experiment, Claim[] claims)
    {
        TableColumn[] columns = [new("Claim", CellStyle.Prose), new("Measured", CellStyle.Prose), new("Verdict", CellStyle.Text)];
        IEnumerable<object?[]> rows =
            from claim in claims
            where claim.Experiment == experiment
            select (object?[])[claim.Paper, claim.Measured.Replace("; ", "\n", StringComparison.Ordinal), Verdict(claim)];
        return new Table($"Against the paper's {experiment.Source}", columns, [.. rows]);
    }

    private static string Verdict(Claim claim) => claim.Verdict + (claim.Cached ? " (cached)" : "");
}
