using GeomFpop.Engine;

namespace GeomFpop.Benchmarks.Engine;

/// <summary>The engine against itself, on one thread. Wherever two methods run, their answers must agree.</summary>
internal sealed class EngineBenchmarks
{
    private static readonly string[] Signals = ["flat", "steps", "weak", "trend"];

    private static readonly string[] ModelSignals = ["flat", "steps", "weak"];

    private static readonly string[] OtherModelWork =
        ["meanvar", "variance", "covariance,p=2", "trend", "trend,uneven", "regression", "binomial", "exponential", "robust"];

    private static readonly string[] HardWork =
    [
        "flat,n=1e5,penalty=1e-6", "flat,n=1e5,penalty=1", "flat,n=1e5,penalty=5", "flat,n=1e5,penalty=10",
        "flat,n=1e5,p=2,penalty=10", "steps,n=1e5,penalty=1e9", "trend,n=1e5,penalty=1e9", "busy,n=1e5", "cliffs,n=1e5",
        "cliffs,n=1e5,min=5", "trend,n=1e5,noise=0", "drift,n=1e5,noise=0", "flat,n=1e5,noise=0", "steps,n=1e5,noise=0",
        "steps,n=1e5,noise=0.4,round", "flat,n=1e5,model=poisson,mean=0.01", "steps,n=1e5,model=poisson,mean=0.01",
        "flat,n=1e5,model=poisson,mean=1e9", "steps,n=1e5,min=500", "flat,n=1e4,p=100", "steps,n=1e4,p=100", "flat,n=50",
        "flat,n=50,p=2", "busy,n=200",
    ];

    private bool disagreed;

    public static int Time(string[] works)
    {
        foreach (Work work in works.Select(text => new Work(text)))
            Console.WriteLine(Describe(work, work.Time()));
        return 0;
    }

    public int Run(string[] names)
    {
        OrderedDictionary<string, Action> all = new()
        {
            ["pelt"] = AgainstPelt,
            ["models"] = Models,
            ["other-models"] = OtherModels,
            ["growth"] = Growth,
            ["model-growth"] = ModelGrowth,
            ["auto"] = ChoosingAModel,
            ["hard"] = Hard,
            ["pruning"] = Pruning,
            ["changes"] = Changes,
            ["widths"] = Widths,
        };
        foreach (string name in names.Length > 0 ? names : [.. all.Keys])
        {
            Action run = all.GetValueOrDefault(name) ?? throw new FormatException($"Choose from: {string.Join(", ", all.Keys)}.");
            Console.WriteLine($"\n{name}");
            run();
        }

        return disagreed ? 1 : 0;
    }

    private static string Describe(Work work, Timing timing) =>
        $"{work.Text,-48} {timing.Seconds,10:G3} s {timing.Seconds * 1e9 / work.Series.Length,9:F1} ns/row "
        + $"{timing.Result.ChangePoints.Count,7} changes {timing.Result.Candidates,7} kept";

    private static void Show(Work work, Timing timing, string finding) =>
        Console.WriteLine($"{Describe(work, timing)}  {finding}");

    private static string Judge(double ratio, string of, double least = 0, double most = double.MaxValue) =>
        $"{ratio:N2}x {of}{(ratio < least ? $" (MISSES {least})" : ratio > most ? $" (MISSES {most})" : "")}";

    private static void Models()
    {
        foreach (string data in Signals.Concat(["flat,p=2", "steps,p=2"]))
        {
            var plain = new Work(data);
            foreach (string variant in new[] { "model=poisson", "model=negbin", "weights", "missing=0.1", "min=10" })
                Compare($"{data},{variant}", plain, "plain", 4);
        }
    }

    /// <summary>The three commonest of these models have a limit on their time.</summary>
    private static void OtherModels()
    {
        foreach (string signal in ModelSignals)
        {
            var plain = new Work(signal);
            foreach (string model in OtherModelWork)
            {
                bool hasLimit = model is "meanvar" or "trend" or "binomial";
                Compare($"{signal},model={model}", plain, "plain", !hasLimit ? double.MaxValue : signal == "weak" ? 20 : 6);
            }
        }
    }

    private static void ModelGrowth()
    {
        foreach (string data in OtherModelWork.SelectMany(model => ModelSignals.Select(signal => $"{signal},model={model}")))
            Compare($"{data},n=1e7", new Work(data), "n=1e6", 13, rounds: 1);
    }

    /// <summary>The plain search has all its defaults here, so it too estimates the noise.</summary>
    private static void ChoosingAModel()
    {
        string[] works = [.. Signals, "season", "walk", "steps,model=variance", "steps,model=poisson", "steps,p=3"];
        foreach (string data in works)
        {
            foreach (string rows in (string[])["1e3", "1e5", "1e6", "1e7"])
            {
                var work = new Work($"{data},n={rows}");
                ModelChoice? choice = null;
                Timing plain = work.Fastest(() => Segmenter.Segment(work.Series));
                Timing auto = work.Fastest(() =>
                {
                    choice = ModelChoice.For(work.Series);
                    return Segmenter.Segment(choice.Series, choice.Options);
                });
                Show(work, auto, $"{Judge(auto.Seconds / plain.Seconds, "plain", most: 30)}: {choice!.Description}");
            }
        }
    }

    private static void Growth()
    {
        foreach (string data in new[] { "flat,p=1", "steps,p=1", "weak,p=1", "trend,p=1", "flat,p=2", "steps,p=2" })
            Compare($"{data},n=1e7", new Work(data), "n=1e6", 15);
        foreach (string data in new[] { "flat,n=1e5", "steps,n=1e5" })
        {
            var one = new Work(data);
            foreach (int columns in new[] { 2, 10, 100 })
                Compare($"{data},p={columns}", one, "p=1", columns);
        }
    }

    private static void Pruning()
    {
        foreach (string model in new[] { "gaussian", "poisson", "negbin" })
        {
            var work = new Work($"flat,n=1e4,p=2,model={model}");
            foreach (string method in new[] { "pelt", "geomfpop-r:all/all", "geomfpop-s:all/all", "geomfpop-r", "geomfpop-s" })
            {
                Timing timing = work.Time(Method.Parse(method));
                Show(work, timing, method);
            }
        }
    }

    /// <summary>The two take turns, so that a slow spell of the machine falls on both.</summary>
    private static void Compare(string text, Work baseline, string of, double most, int rounds = 3)
    {
        var work = new Work(text);
        (Timing Base, Timing Own)[] times = [.. Enumerable.Range(0, rounds).Select(_ => (baseline.Time(), work.Time()))];
        double seconds = times.Min(round => round.Base.Seconds);
        Timing timing = times.MinBy(round => round.Own.Seconds).Own;
        Show(work, timing, Judge(timing.Seconds / seconds, $"{of}, at {seconds:G3} s", most: most));
    }

    private void AgainstPelt()
    {
        var work = new Work("flat,n=1e5,p=2");
        (Timing auto, Timing pelt) = (work.Time(), work.Time(Method.Pelt));
        Agree(work, auto, pelt);
        Show(work, auto, Judge(pelt.Seconds / auto.Seconds, $"as fast as pelt, at {pelt.Seconds:G3} s", least: 300));
    }

    private void Hard() => Array.ForEach(HardWork, AgainstTheRest);

    /// <summary>The growth depends on how far the answer lies from the penalty path, so it is shown for several seeds.</summary>
    private void Changes()
    {
        foreach (string data in (string[])["flat", "walk", "steps", "weak", "steps,p=2", "steps,noise=0"])
            AgainstTheRest($"{data},n=1e5,changes=50");
        foreach (string data in Enumerable.Range(1, 5).Select(seed => $"flat,p=3,changes=5,seed={seed}"))
            Compare(data, new Work($"{data},n=1e5"), "n=1e5", 13);
    }

    /// <summary>Races auto against the other methods. One that takes far longer is stopped.</summary>
    private void AgainstTheRest(string text)
    {
        var work = new Work(text);
        Timing auto = work.Time();
        List<Timing> others = [];
        foreach (Method method in new[] { Method.Op, Method.Pelt,
            work.Series.ColumnCount == 1 ? Method.Fpop : Method.GeomFpop() })
        {
            using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(1 + 5 * auto.Seconds));
            try
            {
                others.Add(work.Time(method, token: limit.Token));
                Agree(work, auto, others[^1]);
            }
            catch (OperationCanceledException)
            {
                // It is no rival here.
            }
        }

        // The first method also waits for the JIT to optimise the code that all share.
        auto = new[] { auto, work.Time() }.MinBy(timing => timing.Seconds);
        Timing best = others.DefaultIfEmpty().MinBy(timing => timing.Seconds);
        Show(work, auto,
            others.Count == 0 ? "no rival finished" : Judge(auto.Seconds / best.Seconds, $"{best.Result.Method}", most: 1.5));
    }

    private void Widths()
    {
        var work = new Work("steps,p=2");
        Timing widest = work.Time();
        for (int width = GeomFpop.Engine.Numerics.Lanes.Widest; width >= 1; width /= 2)
        {
            Timing timing = work.Time(width: width);
            Agree(work, widest, timing);
            Show(work, timing, Judge(timing.Seconds / widest.Seconds, $"the widest, with {width} lanes"));
        }
    }

    private void Agree(Work work, Timing one, Timing other)
    {
        if (Math.Abs(one.Total - other.Total) <= 1e-9 * one.Total + 1e-12)
            return;
        disagreed = true;
        Console.Error.WriteLine(
            $"{work.Text}: {one.Result.Method} gives {one.Total:R}, but {other.Result.Method} gives {other.Total:R}.");
    }
}
