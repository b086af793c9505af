using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables.Layouts;

namespace GeomFpop.Formats.Tables;

/// <summary>Under <c>--call</c>, makes a sample of each column of log ratios and its column of B-allele frequencies.</summary>
internal static class CopyNumberColumns
{
    /// <summary>Leaves the log ratios among a plan's values, and puts their frequencies after them.</summary>
    /// <exception cref="InputException">The frequencies cannot be paired with the log ratios.</exception>
    public static void Arrange(ReadContext context, TableHead head, FormatLayout layout, TablePlan plan)
    {
        int[] named = [.. Enumerable.Range(0, head.Width).Where(column => ColumnNames.SuggestsBaf(head.Names[column]))];
        int[] frequencies = context.Options.Baf switch
        {
            ReadOptions.None => [],
            { } typed => Resolve(context, head, layout, typed),
            null => layout.Baf ?? named,
        };
        List<int> values = [.. plan.Values.Except(frequencies).Except(context.Options.Values is null ? named : [])];
        if (values.Count == 0)
        {
            plan.HoldsOnlyBaf = true;
            return;
        }

        if (values.Count > 1 && context.Options is { Values: null, Separately: false } && layout.Values is null)
            values = OnlyLogRatios(head, values);
        List<int> paired = frequencies.Length == 0 ? [] : Pair(context, head, values, frequencies);
        plan.Values.Clear();
        plan.Values.AddRange([.. values, .. paired]);
        plan.NonNumeric.RemoveAll(paired.Contains);
        plan.HasBaf = paired.Count > 0;
    }

    /// <summary>The samples of an arranged plan, given those that its log ratios alone would make.</summary>
    public static ColumnSet[] Samples(TablePlan plan, string[] names, Func<string[], ColumnSet[]?> samplesOf)
    {
        int count = plan.HasBaf ? names.Length / 2 : names.Length;
        ColumnSet[] sets = samplesOf(names[..count]) is { } known && known.Length == count
            ? known
            : [.. names[..count].Select((name, k) => new ColumnSet(count == 1 ? null : name, [k], [name]))];
        if (!plan.HasBaf)
            return sets;
        return Array.ConvertAll(
            sets, set => set with { Columns = [.. set.Columns, count + set.Columns[0]], Names = [.. set.Names, "baf"] });
    }

    private static int[] Resolve(ReadContext context, TableHead head, FormatLayout layout, string typed)
    {
        if (SampleNames.OfFile(typed) != Path.GetFileName(typed) && !head.Names.Contains(typed))
            throw context.Error("--baf names a column. Give a file of allele counts as another input, and add --join.");
        string list = layout.Format.IsSnpArray() ? SnpArrayColumns.ExpandValues(head, typed) : typed;
        return [.. ColumnOptions.ResolveList(context, head, "--baf", list).Select(listed => listed.Column)];
    }

    /// <summary>Beside a column that is called a log ratio, one called "depth" or "weight" is no sample.</summary>
    private static List<int> OnlyLogRatios(TableHead head, List<int> values)
    {
        List<int> logRatios = values.FindAll(column => ColumnNames.SuggestsLogRatio(head.Names[column]));
        List<int> others = values.FindAll(column => !ColumnNames.SuggestsOtherSignal(head.Names[column]));
        if (logRatios.Count > 0)
            return logRatios;
        return others.Count > 0 ? others : values;
    }

    /// <summary>Equal numbers of columns are paired in order. Otherwise the names must start alike.</summary>
    private static List<int> Pair(ReadContext context, TableHead head, List<int> values, int[] frequencies)
    {
        if (frequencies.Length == values.Count)
            return [.. frequencies];
        List<int> paired = values.ConvertAll(value => frequencies.MaxBy(frequency => SharedStart(value, frequency)));
        if (paired.Distinct().Count() == values.Count && values.Zip(paired).All(pair => SharedStart(pair.First, pair.Second) > 0))
            return paired;
        throw context.Error($"its {values.Count} columns of log ratios cannot be paired with those of allele frequencies "
            + $"({UserText.List([.. frequencies.Select(column => head.Names[column])], 4)}). "
            + "List them in the same order in --values and --baf, or give --baf none.");

        int SharedStart(int first, int second) => head.Names[first].AsSpan().CommonPrefixLength(head.Names[second]);
    }
}
