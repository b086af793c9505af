using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>The columns of SNP arrays' exports, which are called <c>Log R Ratio</c> or <c>SAMPLE.Log R Ratio</c>.</summary>
internal static class SnpArrayColumns
{
    public static int[] LogRRatios(TableHead head)
    {
        List<int> ratios = [];
        for (int column = 0; column < head.Width; column++)
        {
            if (head.Keys[column].EndsWith("logrratio", StringComparison.Ordinal))
                ratios.Add(column);
        }

        return [.. ratios];
    }

    /// <summary>Lets <c>--values 'B Allele Freq'</c> stand for that column of every sample.</summary>
    public static string ExpandValues(TableHead head, string values)
    {
        List<string> expanded = [];
        foreach (string typed in values.Split(','))
        {
            string wanted = ColumnNames.Normalise(typed);
            string[] matches = Array.FindAll(head.Names, name =>
                Split(name) is (not null, var signal) && ColumnNames.Normalise(signal) == wanted);
            expanded.AddRange(matches.Length > 0 ? matches : [typed]);
        }

        return string.Join(',', expanded);
    }

    /// <summary>Groups the value columns by the sample in their names. Returns null if any name has no sample.</summary>
    public static ColumnSet[]? GroupBySample(string[] values)
    {
        if (Array.Exists(values, name => Split(name).Sample is null))
            return null;
        return
        [
            .. Enumerable.Range(0, values.Length)
                .GroupBy(k => Split(values[k]).Sample)
                .Select(set => new ColumnSet(set.Key, [.. set], [.. set.Select(k => Split(values[k]).Signal)])),
        ];
    }

    private static (string? Sample, string Signal) Split(string name)
    {
        // R turns the spaces into dots, so the last dot need not be the one after the sample.
        foreach (string signal in (string[])["Log R Ratio", "B Allele Freq"])
        {
            if (!name.Replace('.', ' ').EndsWith(signal, StringComparison.OrdinalIgnoreCase))
                continue;
            int sampleLength = name.Length - signal.Length - 1;
            return sampleLength > 0 ? (name[..sampleLength], name[^signal.Length..]) : (null, name);
        }

        int dot = name.LastIndexOf('.');
        return dot > 0 ? (name[..dot], name[(dot + 1)..]) : (null, name);
    }
}
