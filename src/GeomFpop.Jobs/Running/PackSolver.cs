using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Planning;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Jobs.Running;

/// <summary>Solves and stores blocks of one loaded pack, with the same code as a run that has no store.</summary>
/// <param name="analysis">What is solved.</param>
/// <param name="source">The source that the pack belongs to.</param>
/// <param name="samples">The pack.</param>
/// <param name="jobBlocks">The job's blocks, among which are those that hold the first pieces of its ranges.</param>
/// <param name="token">Stops the work.</param>
internal sealed class PackSolver(
    Analysis analysis, StoredSource source, IReadOnlyList<Sample> samples, IEnumerable<PlannedBlock> jobBlocks,
    CancellationToken token)
{
    private readonly FirstPieceWatcher watcher = new(analysis, source, jobBlocks);

    /// <summary>Kept from block to block, because making it estimates the sample's noise.</summary>
    private SampleSolver? sampleSolver;

    /// <summary>The rows that it has solved so far, counted once for each setting.</summary>
    public long Points { get; private set; }

    public ResultBlock SolveAndSave(PlannedBlock planned, string unitKey)
    {
        // The pieces of a range form one group, and every other setting is a group by itself.
        IGrouping<int, int>[] groups =
            [.. planned.Settings.ToArray().GroupBy(setting => RangeRefusal.FirstPieceOf(setting, analysis.Settings))];
        Setting[] settings = [.. planned.Settings.ToArray().Select(setting => analysis.Settings[setting])];
        List<Outcome?> outcomes = [];
        int series = 0;
        foreach (Sample sample in samples)
        {
            for (int inSample = 0; inSample < sample.Series.Count; inSample++, series++)
            {
                if (series < planned.From || series >= planned.To)
                    continue;
                SeriesSolver solver = SolverOf(sample).Open(inSample, settings);
                foreach (IGrouping<int, int> group in groups)
                    SolveGroup(solver, sample.Series[inSample].Length, planned, series, group, outcomes);
            }
        }

        var block = ResultBlock.Of(planned, unitKey, analysis, [.. outcomes.Select(outcome => outcome ?? Outcome.Skipped)]);
        source.Save(block, isPrivate: outcomes.Exists(outcome => outcome is null));
        return block;
    }

    private SampleSolver SolverOf(Sample sample)
    {
        if (sampleSolver is null || !ReferenceEquals(sampleSolver.Sample, sample))
            sampleSolver = new SampleSolver(analysis, sample, cancellation: token);
        return sampleSolver;
    }

    /// <summary>Adds an outcome for each setting of the group, or null for a piece that was passed over.</summary>
    private void SolveGroup(
        SeriesSolver solver, int rows, PlannedBlock planned, int series, IGrouping<int, int> group, List<Outcome?> outcomes)
    {
        int firstPiece = group.Key;
        RangeRefusal? refusal = RangeRefusal.IsPossible(analysis.Settings[firstPiece], rows) ? new() : null;
        using IDisposable? watch = refusal is not null && !group.Contains(firstPiece)
            ? watcher.Start(planned, series, firstPiece, refusal, token)
            : null;
        foreach (int index in group)
        {
            Setting setting = analysis.Settings[index];
            Outcome? outcome = refusal is null
                ? solver.Solve(setting, progress: null, token)
                : refusal.Solve(solver, setting, progress: null, token);
            outcomes.Add(outcome);
            if (outcome is not null)
                Points += rows;
        }
    }
}
