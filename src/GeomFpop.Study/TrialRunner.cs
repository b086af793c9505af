using System.Runtime;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using GeomFpop.Engine;
using GeomFpop.Study.Experiments;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Study;

/// <summary>Generates a trial's data from its seed, and measures it on the calling thread.</summary>
internal sealed class TrialRunner(StudyPlan study, Trial trial, CancellationToken token)
{
    /// <summary>
    /// A search is repeated, up to <see cref="MostRepeats"/> times, until it has taken this long. The fastest counts.
    /// </summary>
    private const double SecondsWorthTiming = 0.02;
    private const int MostRepeats = 9;

    /// <summary>A search that takes less for each value can spend most of its time on the first touch of its pages.</summary>
    private const double SecondsThatHidePageFaults = 250e-9;
    private const int ValuesWorthCollecting = 1 << 10, RepeatsOnUsedPages = 3;

    /// <summary>A shorter search is repeated if code had to be compiled during it.</summary>
    private const double SecondsThatHideCompiling = 1;
    private const int WarmUpRows = 128;
    private const int CountsInADecade = 10;

    private static int running;

    private readonly CurveKey curve = trial.Curve;

    /// <summary>The paper's setting: sigma is known to be 1, and the penalty is 2 p ln n.</summary>
    private readonly SegmenterOptions options =
        new() { Sigma = [1], Method = Method.Parse(trial.Curve.Method), Seed = trial.Seed };

    public TrialResult Run()
    {
        int atOnce = Interlocked.Increment(ref running);
        try
        {
            List<Observation> observations = [];
            if (curve.IsTimed)
                Segmenter.Segment(Generate(WarmUpRows, 2), options, token: token);
            foreach ((int rows, int segments) in study.Size.Series(curve))
            {
                Series series = Generate(rows, segments);
                observations.AddRange(curve.Measure switch
                {
                    Measure.Output => [Describe(new(rows, segments), Segmenter.Segment(series, options, token: token))],
                    Measure.Candidates => Count(series),
                    _ => [Time(series, new(rows, segments))],
                });
                atOnce = Math.Max(atOnce, Volatile.Read(ref running));
                if (curve.Measure == Measure.TimeByLength && observations[^1].OverLimit)
                    break;
            }

            return new(trial, observations, Machine.Current, atOnce, DateTimeOffset.UtcNow);
        }
        finally
        {
            Interlocked.Decrement(ref running);
        }
    }

    private static Observation Describe(Observation series, Segmentation found) => series with
    {
        Candidates = found.Candidates,
        Changes = found.ChangePoints.Count,
        Cost = found.Cost,
        Digest = Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<int>([.. found.ChangePoints])), 0, 8),
    };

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

    private IEnumerable<Observation> Count(Series series)
    {
        int[] kept = Segmenter.Prepare(series, options).CountCandidates(options.Penalty, options.Method, token);
        return Enumerable.Range(CountsInADecade, 8 * CountsInADecade)
            .Select(step => (int)Math.Min(Math.Round(Math.Pow(10, (double)step / CountsInADecade)), series.Length)).Distinct()
            .Select(rows => new Observation(rows, 1) { Candidates = kept[rows] });
    }

    private Observation Time(Series series, Observation observation)
    {
        var clock = new SearchClock();
        (double least, double total) = (double.PositiveInfinity, 0);
        Segmentation? found = null;
        long values = (long)series.Length * curve.Columns;
        for (int repeat = 0; repeat < MostRepeats; repeat++)
        {
            // Until a collection, every repeat would get fresh pages too.
            if (repeat <= RepeatsOnUsedPages && values >= ValuesWorthCollecting && least < values * SecondsThatHidePageFaults)
                GC.Collect();
            else if (total >= SecondsWorthTiming)
                break;
            (long compiled, double seconds) = (JitInfo.GetCompiledMethodCount(currentThread: true), 0);
            Segmentation? ended = clock.Limit(study.TimeLimit, limit =>
            {
                double start = clock.Seconds;
                Segmentation optimum = Segmenter.Segment(series, options, token: limit);
                seconds = clock.Seconds - start;
                return optimum;
            }, token);
            if (ended is null)
                break;
            bool isSpoilt = JitInfo.GetCompiledMethodCount(currentThread: true) > compiled && seconds < SecondsThatHideCompiling;
            (found, least, total) = (ended, Math.Min(least, seconds), total + (isSpoilt ? 0 : seconds));
        }

        return least <= study.TimeLimit
            ? Describe(observation, found!) with { Seconds = least }
            : observation with { OverLimit = true };
    }
}
