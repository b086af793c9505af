using System.Globalization;
using GeomFpop.Engine;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline.Sweeps;

/// <summary>Turns the texts of <c>--penalty</c>, <c>--changes</c> and <c>--method</c> into settings.</summary>
internal static class Sweep
{
    /// <summary>The most settings that one series may be solved under.</summary>
    public const int Limit = 10_000;

    public const string DefaultPenalty = "bic";

    public const string DefaultMethod = "auto";

    /// <summary>Targets in the order typed, each under every method in the order typed. Repeats are dropped.</summary>
    /// <param name="penalty">The text of <c>--penalty</c>.</param>
    /// <param name="changes">The text of <c>--changes</c>.</param>
    /// <param name="method">The text of <c>--method</c>.</param>
    /// <param name="options">Gives the models, which decide the methods that may be used. The default is Gaussian.</param>
    public static List<Setting> Expand(string? penalty, string? changes, string? method, SegmenterOptions? options = null)
    {
        options ??= new() { Models = [ModelScope.DefaultModel] };

        // A method must suit whatever --model auto may choose, and lines are the narrowest of that.
        SegmentModel[] models = [.. options.Models.DefaultIfEmpty(Model.Trend).Select(ModelCatalogue.Of)];
        if (penalty is not null && changes is not null)
            throw new UsageException("--changes takes the place of --penalty. Give one of the two.", "--changes", "--penalty");
        List<MethodChoice> methods = ParseMethods(method ?? DefaultMethod, models, isAuto: SolvingOptions.ChoosesModels(options));
        string option = changes is null ? "--penalty" : "--changes";
        List<Setting> settings = [];
        HashSet<string> labels = [];
        foreach (string item in OptionText.List(option, changes ?? penalty ?? DefaultPenalty, item => item))
        {
            foreach ((string label, Target[] pieces) in changes is null ? ParsePenalties(item) : ParseChanges(item))
            {
                if (!labels.Add(label))
                    continue;
                if (settings.Count + methods.Count * pieces.Length > Limit)
                    throw PastLimit(option);
                foreach ((Method search, bool whereItApplies) in methods)
                {
                    for (int i = 0; i < pieces.Length; i++)
                    {
                        settings.Add(new(pieces[i], search, label)
                        {
                            ContinuesRange = i > 0,
                            WhereItApplies = whereItApplies,
                            Options = options,
                        });
                    }
                }
            }
        }

        return settings;
    }

    /// <summary>A penalty with as few digits as a person would type.</summary>
    public static Penalty Rounded(Penalty penalty, int digits) => new(Digits.Round(penalty.Multiple, digits), penalty.Unit);

    private static UsageException PastLimit(string option) => new(
        $"{option} and --method make more than {Limit:N0} settings, the limit for one sweep. "
        + "Give fewer, or a range such as 0.5bic..20bic, which finds every optimal segmentation in it.",
        option, "--method");

    private static List<MethodChoice> ParseMethods(string text, SegmentModel[] models, bool isAuto)
    {
        List<MethodChoice> methods = [];
        Method[] suitable = [.. Method.All(1).Where(method => Array.TrueForAll(models, model => model.Suits(method)))];
        foreach (string name in OptionText.List("--method", text, name => name))
        {
            if (name.Equals("all", StringComparison.OrdinalIgnoreCase))
            {
                methods.AddRange(suitable.Select(method => new MethodChoice(method, NeedsOneColumn(method))));
                continue;
            }

            if (!Method.TryParse(name, out Method method))
                throw UnknownMethod(name);
            if (Array.Find(models, model => !model.Suits(method)) is { } unsuited)
            {
                string choices = Names.Sentence(["auto", .. suitable.Select(other => other.ToString())], "or");
                string model = isAuto ? Names.Auto : unsuited.Name;
                throw new UsageException(
                    $"--method {name} does not suit --model {model}. Use --method {choices}.", "--method", "--model");
            }

            methods.Add(new MethodChoice(method, WhereItApplies: false));
        }

        return methods.Count == 1 ? methods : [.. methods.DistinctBy(choice => choice.Method)];
    }

    private static bool NeedsOneColumn(Method method) => !Method.All(2).Contains(method);

    private static UsageException UnknownMethod(string name)
    {
        string question =
            Spelling.Suggest(name, ["auto", "all", "geomfpop", .. Method.All(1).Select(method => method.ToString())]);
        return OptionText.Bad("--method", name, $"there is no such method.{question} The choices are auto, op, pelt, fpop, "
            + "bounded, all, and geomfpop-SHAPE:INTERSECTION/EXCLUSION, such as geomfpop-r:random/random.");
    }

    private static IEnumerable<LabelledTarget> ParseChanges(string item)
    {
        string[] ends = item.Split("..", 2);
        int from = OptionText.Whole("--changes", ends[0], least: 0);
        int to = OptionText.Whole("--changes", ends[^1], least: from);
        for (long count = from; count <= to; count++)
            yield return new($"{count} {(count == 1 ? "change" : "changes")}", [new FixedChanges((int)count)]);
    }

    private static IEnumerable<LabelledTarget> ParsePenalties(string item)
    {
        if (item.Split("..", 2) is not [string low, string rest])
            return [Single(ParsePenalty(item, item))];
        string[] parts = rest.Split(':', 2);
        Penalty from = ParsePenalty(low, item);
        Penalty to = ParsePenalty(parts[0], item);
        if (from.Unit != to.Unit)
            throw OptionText.Bad("--penalty", item, "both ends need the same unit, as in 0.5bic..20bic or 1..1000.");
        if (from.Multiple >= to.Multiple)
            throw OptionText.Bad("--penalty", item, "the first penalty must be below the second.");
        if (parts is [_, string gridSize])
            return Grid(from, to, gridSize, item).Select(Single);
        return [new($"{from}..{to}", Pieces(from, to))];
    }

    private static LabelledTarget Single(Penalty penalty) => new(penalty.ToString(), [new OnePenalty(penalty)]);

    private static Penalty ParsePenalty(string text, string item) => Penalty.TryParse(text.Trim(), out Penalty penalty)
        ? penalty
        : throw OptionText.Bad("--penalty", item, "a penalty is a number above 0, or a multiple of a unit: bic, 2.5bic, 3logn, "
            + "0.003n. A sweep is a list (5,10,2bic), a grid (1..1000:20) or a range (0.5bic..20bic).");

    /// <summary>Spaces penalties evenly on a log scale. They are rounded, so that typing a label gives its setting.</summary>
    private static IEnumerable<Penalty> Grid(Penalty from, Penalty to, string size, string item)
    {
        if (!double.TryParse(size, CultureInfo.InvariantCulture, out double count) || !double.IsInteger(count) || count < 2)
            throw OptionText.Bad("--penalty", item, "after the colon, give how many penalties the grid has: 2 or more.");
        if (count > Limit)
            throw PastLimit("--penalty");
        double logFrom = Math.Log(from.Multiple);
        double logStep = (Math.Log(to.Multiple) - logFrom) / (count - 1);
        yield return from;
        for (int i = 1; i < count - 1; i++)
            yield return Rounded(new Penalty(Math.Exp(logFrom + i * logStep), from.Unit), digits: 6);
        yield return to;
    }

    /// <summary>
    /// Cuts a range at the powers of two inside it. The cuts depend on nothing but the range, so every run gives the same
    /// result however many workers share it, and a wider range has the same inner pieces.
    /// </summary>
    private static Target[] Pieces(Penalty from, Penalty to)
    {
        List<Target> pieces = [];
        double nextPowerOfTwo = Math.ScaleB(2, Math.ILogB(from.Multiple));
        for (double cut = nextPowerOfTwo; cut < to.Multiple; cut *= 2)
        {
            var next = new Penalty(cut, from.Unit);
            pieces.Add(new PenaltyRange(from, next));
            from = next;
        }

        return [.. pieces, new PenaltyRange(from, to)];
    }

    /// <summary>A method, and whether it is skipped for a series that it does not suit.</summary>
    private sealed record MethodChoice(Method Method, bool WhereItApplies);

    /// <summary>A target as it was typed. Only a range has more than one piece.</summary>
    private sealed record LabelledTarget(string Label, Target[] Pieces);
}
