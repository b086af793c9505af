using System.Runtime;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using GeomFpop.Engine;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Study.Experiments;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Study;

/// <summary>Generates a trial's data from its seed, and measures it on the calling thread.</summary>
internal sealed class TrialRunner(StudyPlan study, Trial trial, CancellationToken token)
{
    /// <summary>A search is repeated until its repeats together have taken this long. The fastest repeat counts.</summary>
    private const double SecondsWorthTiming = 0.02;
    private const int MostRepeats = 9;

    /// <summary>A search that takes less than this for each value may spend most of its time on page faults.</summary>
    private const double SecondsThatHidePageFaults = 250e-9;

    /// <summary>A series with fewer values touches too few pages to be worth a garbage collection.</summary>
    private const int ValuesWorthCollecting = 1 << 10;
    private const int RepeatsOnUsedPages = 3;

    /// <summary>A shorter search is repeated if code had to be compiled during it.</summary>
    private const double SecondsThatHideCompiling = 1;
    private const int WarmUpRows = 128;

    /// <summary>Candidates are recorded at rows that are evenly spaced on a log scale, from the tenth row on.</summary>
    private const int CountsInADecade = 10;
    private const int CountedDecades = 8;
    private const int DigestBytes = 8;

    private static int runningTrials;

    private readonly CurveKey curve = trial.Curve;

    /// <summary>The paper's setting: sigma is known to be 1, and the penalty is 2 p ln n.</summary>
    private readonly SegmenterOptions options =
        new() { Sigma = [1], Method = Method.Parse(trial.Curve.Method), Seed = trial.Seed };

    public TrialResult Run()
    {
        int atOnce = Interlocked.Increment(ref runningTrials);
        try
        {
            List<Observation> observations = [];
            if (curve.IsTimed)
                Segmenter.Segment(Generate(WarmUpRows, segments: 2), options, token: token);
            foreach ((int rows, int segments) in study.Size.Series(curve))
            {
                observations.AddRange(Observe(rows, segments));
                atOnce = Math.Max(atOnce, Volatile.Read(ref runningTrials));
                if (curve.Measure == Measure.TimeByLength && observations[^1].OverLimit)
                    break;
            }

            return new(trial, observations, TrialMachine.Current, atOnce, DateTimeOffset.UtcNow);
        }
        finally
        {
            Interlocked.Decrement(ref runningTrials);
        }
    }

    private static Observation WithResult(Observation observation, Segmentation result) => observation with
    {
        Candidates = result.Candidates,
        Changes = result.ChangePoints.Count,
        Cost = result.Cost,
        Digest = Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<int>([.. result.ChangePoints])), 0, DigestBytes),
    };

    private IEnumerable<Observation> Observe(int rows, int segments)
    {
        Series series = Generate(rows, segments);
        var observation = new Observation(rows, segments);
        return curve.Measure switch
        {
            Measure.Output => [WithResult(observation, Segmenter.Segment(series, options, token: token))],
            Measure.Candidates => CountCandidates(series),
            _ => [Time(series, observation)],
        };
    }

    private Series Generate(int rows, int segments)
    {
        var signal = new Signal
        {
            Rows = rows,
            Columns = curve.Columns,
            Segments = segments,
            ChangingColumns = curve.Columns - curve.Unchanged,
            Seed = trial.Seed,
        };
        var columns = new double[curve.Columns][];
        for (int column = 0; column < columns.Length; column++)
        {
            token.ThrowIfCancellationRequested();
            columns[column] = new double[rows];
            foreach ((int row, double value) in signal.Column(column).Index())
                columns[column][row] = value;
        }

        return Series.FromColumns(columns);
    }

    private IEnumerable<Observation> CountCandidates(Series series)
    {
        int[] kept = Segmenter.Prepare(series, options).CountCandidates(options.Penalty, options.Method, token);
        return Enumerable.Range(CountsInADecade, CountedDecades * CountsInADecade)
            .Select(step => (int)Math.Min(Math.Round(Math.Pow(10, (double)step / CountsInADecade)), series.Length))
            .Distinct()
            .Select(rows => new Observation(rows, Segments: 1) { Candidates = kept[rows] });
    }

    private Observation Time(Series series, Observation observation)
    {
        var clock = new SearchClock();
        long values = (long)series.Length * curve.Columns;
        double fastest = double.PositiveInfinity;
        double total = 0;
        Segmentation? result = null;
        for (int repeat = 0; repeat < MostRepeats; repeat++)
        {
            // A collection lets the next repeat reuse the pages of this one. Without it, every repeat would get fresh pages.
            bool pageFaultsMatter = values >= ValuesWorthCollecting && fastest < values * SecondsThatHidePageFaults;
            if (pageFaultsMatter && repeat <= RepeatsOnUsedPages)
                GC.Collect();
            else if (total >= SecondsWorthTiming)
                break;

            long compiledBefore = JitInfo.GetCompiledMethodCount(currentThread: true);
            (Segmentation? finished, double seconds) = TimeOnce(series, clock);
            if (finished is null)
                break;
            result = finished;
            fastest = Math.Min(fastest, seconds);
            bool compiledCode = JitInfo.GetCompiledMethodCount(currentThread: true) > compiledBefore;
            if (!compiledCode || seconds >= SecondsThatHideCompiling)
                total += seconds;
        }

        if (result is null || fastest > study.TimeLimit)
            return observation with { OverLimit = true };
        return WithResult(observation, result) with { Seconds = fastest };
    }

    /// <returns>The segmentation, which is null if the time limit stopped the search, and the seconds that it took.</returns>
    private (Segmentation? Result, double Seconds) TimeOnce(Series series, SearchClock clock)
    {
        double seconds = 0;
        Segmentation? result = clock.Limit(study.TimeLimit, Search, token);
        return (result, seconds);

        Segmentation Search(CancellationToken limit)
        {
            double start = clock.Seconds;
            Segmentation optimum = Segmenter.Segment(series, options, token: limit);
            seconds = clock.Seconds - start;
            return optimum;
        }
    }
}
