using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches;
using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine;

/// <summary>A checked series with its noise estimate and prefix sums, to be solved for many settings.</summary>
/// <remarks>
/// Any number of threads may use it at once. Progress is reported as a share from 0 to 1, on the calling thread.
/// </remarks>
public sealed class PreparedSeries
{
    private readonly Problem problem;

    internal PreparedSeries(Problem problem) => this.problem = problem;

    /// <summary>How many rows hold a value. This is the n of a <see cref="Penalty"/>.</summary>
    public int Count => problem.Whole.Count;

    /// <summary>The fewest rows with a value in a segment: the one given, or the default for the models and the data.</summary>
    public int MinLength => problem.MinLength;

    internal SegmenterOptions Options => problem.Options;

    /// <summary>The rows that hold a value.</summary>
    internal Series Rows => problem.Rows;

    /// <inheritdoc cref="Problem.RequiredChanges"/>
    internal int[] RequiredChanges => problem.RequiredChanges;

    /// <summary>The lanes of a vector. Tests set it, to show that it changes no result.</summary>
    internal int Width { get; set; } = Lanes.Widest;

    /// <summary>Finds the segmentation with the least cost plus penalties.</summary>
    /// <exception cref="SeriesException">The method does not apply to this series.</exception>
    public Segmentation Segment(
        Penalty penalty = default, Method method = default, IProgress<double>? progress = null, CancellationToken token = default)
    {
        Search search = Begin(method, progress, token);
        Segmentation optimum = Solve(Resolve(penalty), search, (0, 1));
        search.Progress.Finish();
        return optimum;
    }

    /// <summary>Finds the segmentation with the least cost among those with exactly this many changes.</summary>
    /// <exception cref="SeriesException">The series is too short for them, or the method does not apply to it.</exception>
    public Segmentation SegmentWithChanges(
        int changes, Method method = default, IProgress<double>? progress = null, CancellationToken token = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(changes);
        long needed = (changes + 1L) * problem.MinLength;
        if (problem.RequiredChanges.Length > 0)
        {
            CheckRoomBesideRequired(changes);
        }
        else if (changes > 0 && needed > Count)
        {
            throw new SeriesException(
                $"{changes} change{(changes == 1 ? " needs" : "s need")} {needed} rows with a value"
                + (problem.MinLength > 1 ? $" at a minimum length of {problem.MinLength}" : "")
                + $", but the series has {Count}. Ask for at most {Math.Max(0, Count / problem.MinLength - 1)}.");
        }

        Search search = Begin(method, progress, token);
        (IReadOnlyList<int> found, int candidates) = ChangesSolver.Solve(problem, changes, Resolve(Penalty.Bic), search);
        Segmentation optimum = Report(found, 0, search, candidates);
        search.Progress.Finish();
        return optimum;
    }

    /// <summary>
    /// Finds every segmentation that is optimal between two penalties. The pieces tile the range, from the lowest.
    /// </summary>
    /// <exception cref="SeriesException">
    /// The range runs backwards or holds too many segments, or the method does not apply.
    /// </exception>
    public IReadOnlyList<PathPiece> Path(
        Penalty from, Penalty to, Method method = default, IProgress<double>? progress = null, CancellationToken token = default)
    {
        (double lowest, double highest) = (Resolve(from), Resolve(to));
        if (lowest > highest)
            throw new SeriesException($"The penalty {from} is above {to} for this series. Give the lower one first.");
        Search search = Begin(method, progress, token);
        List<PathPiece> pieces = PathSolver.Solve(lowest, highest, (penalty, done) => Solve(penalty, search, (done, done)));
        search.Progress.Finish();
        return pieces;
    }

    /// <summary>A penalty as a number.</summary>
    internal double Resolve(Penalty penalty) =>
        penalty.Resolve(Count, problem.Sigma.Count, problem.ParameterCount, problem.LeastRowsInBic);

    /// <summary>The optimum at a penalty, and whether it is proved to be the only one.</summary>
    internal (Segmentation Optimum, bool IsOnly) SegmentAndLookForTies(
        double penalty, IProgress<double>? progress, CancellationToken token)
    {
        Search search = Begin(Method.Auto, progress, token) with { LooksForTies = true };
        var solver = new PenalisedSolver(problem, penalty, search, (0, 1));
        search.Progress.Finish();
        return (Report(solver.Changes, penalty, search, solver.Candidates), solver.IsOnlyOptimum);
    }

    /// <summary>The optimum up to near ties, which is enough for choosing a model.</summary>
    internal Segmentation Try(double penalty, CancellationToken token) =>
        Solve(penalty, Begin(Method.Auto, progress: null, token) with { IsTrial = true }, (0, 1));

    /// <summary>A result with other changes, each given as the number of rows with a value before it.</summary>
    internal Segmentation Refit(Segmentation found, IReadOnlyList<int> changes) =>
        new(new SegmentationFit(problem, changes), found.Penalty, found.Method, problem.Sigma, found.Candidates);

    /// <summary>How many candidates PELT, FPOP or GeomFPOP compares at each row, counted from 1. The study plots these.</summary>
    internal int[] CountCandidates(Penalty penalty, Method method, CancellationToken token)
    {
        Search search = Begin(method, progress: null, token) with { CandidateCounts = new int[Count + 1] };
        double value = Resolve(penalty);
        var table = OptimumTable.Penalised(Count, value, problem.MinLength);
        search.Run(problem.Whole.NarrowSums(value) ?? problem.Whole.WideSums(value), table);
        return search.CandidateCounts;
    }

    private void CheckRoomBesideRequired(int changes)
    {
        int least = problem.RequiredChanges.Length;
        int most = problem.Whole.Segments(problem.RequiredChanges)
            .Sum(part => Math.Max(1, (part.End - part.Start) / MinLength)) - 1;
        if (changes < least || changes > most)
            throw new SeriesException($"Each long gap is a change, so the series can have {least} to {most}, and not {changes}.");
    }

    private Search Begin(Method method, IProgress<double>? progress, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        if (problem.Options.ProblemWith(method, problem.Sigma.Count) is { } unsuitable)
            throw new SeriesException(unsuitable);
        return new(method, problem.Options.Seed, new SearchProgress(progress, token)) { Width = Width };
    }

    private Segmentation Solve(double penalty, Search search, (double From, double To) share)
    {
        var solver = new PenalisedSolver(problem, penalty, search, share);
        return Report(solver.Changes, penalty, search, solver.Candidates);
    }

    private Segmentation Report(IReadOnlyList<int> changes, double penalty, Search search, int candidates)
    {
        Method automatic = problem.Whole.OwnSearch is null ? Method.Bounded : Method.Fpop;
        Method method = search.Method == Method.Auto ? automatic : search.Method;
        return new(new SegmentationFit(problem, changes), penalty, method, problem.Sigma, candidates);
    }
}
