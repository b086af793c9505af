namespace GeomFpop.Formats.Samples;

/// <summary>Gives every sample of a run a name of its own, so that samples from two inputs are never merged.</summary>
/// <remarks>
/// Readers know one input each, so names are settled afterwards, as results are written. Files that share a name are told
/// apart by their paths (<c>a/x</c> and <c>b/x</c>). A sample that is named inside a file, as one was in an earlier input,
/// gets its file's name added: <c>s1 (b.tsv)</c>.
/// </remarks>
internal sealed class SampleNames
{
    private static readonly string[] Packings = [".gz", ".bgz", ".bgzf", ".gzip"];

    private static readonly string[] Formats =
    [
        ".regions.bed", ".csv", ".tsv", ".tab", ".txt", ".dat", ".psv", ".bed", ".bedgraph", ".bg", ".bdg", ".wig",
        ".bigwig", ".bw", ".cnr", ".cnn", ".parquet", ".pq", ".npy", ".xlsx", ".xlsm", ".xls",
    ];

    private readonly IReadOnlyList<string> inputs;
    private readonly string[] labels;
    private readonly Dictionary<string, (int Input, string Sample)> owners = [];

    /// <param name="inputs">The names of all the run's inputs, in order.</param>
    public SampleNames(IReadOnlyList<string> inputs)
    {
        this.inputs = inputs;
        labels = [.. inputs.Select(OfFile)];
        if (new HashSet<string>(labels).Count == labels.Length)
            return;
        foreach (IGrouping<string, int> namesakes in Enumerable.Range(0, labels.Length).GroupBy(i => labels[i]).ToList())
            TellApart([.. namesakes]);
    }

    /// <summary>A file's name without its folder, and without its format and compression extensions.</summary>
    public static string OfFile(string path) => Without(Formats, Without(Packings, Path.GetFileName(path)));

    /// <summary>A file's extension in lower case, whether or not it is packed.</summary>
    public static string FormatExtension(string path) => Path.GetExtension(Without(Packings, path)).ToLowerInvariant();

    /// <summary>The name to write for a sample of an input. Ask in the order of the output, as often as you like.</summary>
    public string Of(int input, string sample)
    {
        string name = sample == OfFile(inputs[input]) ? labels[input] : sample;
        for (int attempt = 1; !owners.TryAdd(name, (input, sample)) && owners[name] != (input, sample); attempt++)
        {
            name = attempt switch
            {
                1 => $"{sample} ({Path.GetFileName(inputs[input])})",
                2 => $"{sample} ({inputs[input]})",
                _ => $"{sample} ({inputs[input]} #{attempt - 1})",
            };
        }

        return name;
    }

    private void TellApart(int[] namesakes)
    {
        if (namesakes.Length == 1)
            return;
        string stem = labels[namesakes[0]];
        string[][] paths = [.. namesakes.Select(i => inputs[i].Split(['/', Path.DirectorySeparatorChar]))];
        foreach (bool extensions in (bool[])[false, true])
        {
            for (int depth = 1; depth <= paths.Max(path => path.Length); depth++)
            {
                string[] names =
                    [.. paths.Select(path =>
                        string.Join('/', path.TakeLast(depth).SkipLast(1).Append(extensions ? path[^1] : stem)))];
                if (names.Distinct().Count() < names.Length)
                    continue;
                for (int i = 0; i < names.Length; i++)
                    labels[namesakes[i]] = names[i];
                return;
            }
        }
    }

    private static string Without(string[] extensions, string name)
    {
        foreach (string extension in extensions)
        {
            if (name.Length > extension.Length && name.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
                return name[..^extension.Length];
        }

        return name;
    }
}
