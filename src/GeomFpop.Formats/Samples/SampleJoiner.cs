namespace GeomFpop.Formats.Samples;

/// <summary>
/// Makes several samples the columns of one. Rows are matched by chromosome and position; the rest are missing.
/// </summary>
internal sealed class SampleJoiner
{
    private readonly List<Part> parts = [];
    private readonly List<string> columns = [];
    private bool saidEnds;

    public static Sample Join(IReadOnlyList<Reading> inputs)
    {
        var joiner = new SampleJoiner();
        var names = new SampleNames([.. inputs.Select(input => input.Name)]);
        for (int i = 0; i < inputs.Count; i++)
        {
            Reading input = inputs[i];
            foreach (Sample sample in SampleReader.Read(input.Source, input.Options, input.Notes, input.Cancellation))
                joiner.Add(input, names.Of(i, sample.Name), sample);
        }

        return joiner.Join();
    }

    private static string Describe(Coordinates coordinates) => coordinates switch
    {
        Coordinates.Rows => "no positions",
        Coordinates.OneBased or Coordinates.ZeroBased => "numbers as positions",
        Coordinates.Time => "times of day as positions",
        _ => "dates as positions",
    };

    private void Add(Reading input, string name, Sample sample)
    {
        parts.Add(new(input, name, sample, columns.Count));
        columns.AddRange(sample.Columns.Count == 1 ? [name] : sample.Columns.Select(column => $"{name}:{column}"));
    }

    private Sample Join()
    {
        Coordinates coordinates = CommonCoordinates();
        OrderedDictionary<string, List<Piece>> chromosomes = [];
        OrderedDictionary<string, SeriesFailure> failures = [];
        foreach (Part part in parts)
        {
            foreach (SeriesFailure failure in part.Sample.Failures)
                failures.TryAdd(Chromosomes.Key(failure.Chromosome), failure);
            foreach (SampleSeries series in part.Sample.Series)
            {
                chromosomes.TryAdd(Chromosomes.Key(series.Chromosome), []);
                List<Piece> pieces = chromosomes[Chromosomes.Key(series.Chromosome)];
                if (pieces is [.., var last] && ReferenceEquals(last.Part, part))
                {
                    throw part.Input.Error($"it has both {UserText.Quote(last.Series.Chromosome ?? "")} and "
                        + $"{UserText.Quote(series.Chromosome ?? "")}, which --join takes for one chromosome. "
                        + "Rename one of them.");
                }

                // Both kinds of coordinates give the same number for an end, so only starts move.
                bool shifts = series.Coordinates == Coordinates.ZeroBased && coordinates != Coordinates.ZeroBased;
                pieces.Add(new(part, series, shifts ? 1 : 0));
            }
        }

        List<SampleSeries> joined = [];
        foreach ((string key, List<Piece> pieces) in chromosomes)
        {
            if (!failures.ContainsKey(key))
                joined.Add(Merge(pieces, coordinates));
        }

        WarnOfPoorMatch(joined.Sum(series => (long)series.Length));
        string name = parts.Count <= 3
            ? string.Join('+', parts.Select(part => part.Name))
            : $"{parts[0].Name}+{parts.Count - 1} more";
        return new(name, columns, joined, [.. failures.Values]) { ColumnsAreSamples = true };
    }

    private Coordinates CommonCoordinates()
    {
        (Part Part, SampleSeries Series)[] all =
            [.. parts.Where(part => part.Sample.Series.Count > 0).Select(part => (part, part.Sample.Series[0]))];
        foreach ((Part part, SampleSeries series) in all)
        {
            if (Layout(series) != Layout(all[0].Series))
            {
                throw part.Input.Error($"it has {Layout(series)}, but {UserText.Printable(all[0].Part.Input.Name)} has "
                    + $"{Layout(all[0].Series)}, so --join cannot match their rows. Check --chromosome and --position.");
            }
        }

        Coordinates[] kinds = [.. all.Select(entry => entry.Series.Coordinates).Distinct()];
        return kinds is [var only] ? only : kinds.Contains(Coordinates.DateTime) ? Coordinates.DateTime : Coordinates.OneBased;

        static string Layout(SampleSeries series) =>
            Describe(series.Coordinates) + (series.Chromosome is null ? "" : " and chromosomes");
    }

    private SampleSeries Merge(List<Piece> pieces, Coordinates coordinates)
    {
        double[]? positions = null;
        foreach (Piece piece in coordinates == Coordinates.Rows ? [] : pieces)
            positions = Union(positions ?? [], piece);
        int length = positions?.Length ?? pieces.Max(piece => piece.Series.Length);
        double[][] values = new double[columns.Count][];
        var origins = new CellOrigins[columns.Count];
        double[]? ends = pieces.Exists(piece => piece.Series.Ends is not null) ? Missing(length) : null;
        double[]? weights = pieces.Exists(piece => piece.Series.Weights is not null) ? new double[length] : null;
        int[] weighed = new int[weights?.Length ?? 0];
        CellOrigins? weightOrigins = null;
        foreach (Piece piece in pieces)
        {
            piece.Part.Input.Cancellation.ThrowIfCancellationRequested();
            SampleSeries series = piece.Series;
            int[] rows = Place(piece, positions);
            var lines = new LineMap();
            for (int i = 0; i < rows.Length; i++)
                lines.Add(rows[i], series.Origins[0].Lines[i]);
            for (int k = 0; k < series.Values.Length; k++)
            {
                double[] column = values[piece.Part.FirstColumn + k] = rows.Length == length ? series.Values[k] : Missing(length);
                for (int i = 0; rows.Length < length && i < rows.Length; i++)
                    column[rows[i]] = series.Values[k][i];
                origins[piece.Part.FirstColumn + k] = series.Origins[k] with { Lines = lines };
            }

            if (ends is not null)
                MergeEnds(piece, rows, ends);
            if (series.Weights is not null)
                MergeWeights(piece, rows, weights!, weighed);
            weightOrigins ??= series.WeightOrigins is { } source ? source with { Lines = lines } : null;
        }

        for (int i = 0; i < weighed.Length; i++)
            weights![i] = weighed[i] == 0 ? 1 : weights[i];
        double[]? absent = null;
        for (int k = 0; k < values.Length; k++)
        {
            values[k] ??= absent ??= Missing(length);
            origins[k] ??= origins[pieces[0].Part.FirstColumn];
        }

        return new()
        {
            Chromosome = pieces[0].Series.Chromosome,
            Values = values,
            Weights = weights,
            Positions = positions,
            Ends = ends,
            Coordinates = coordinates,
            Origins = origins,
            WeightOrigins = weightOrigins,
        };
    }

    private static double[] Missing(int length)
    {
        double[] column = GC.AllocateUninitializedArray<double>(length);
        Array.Fill(column, double.NaN);
        return column;
    }

    /// <summary>Merges sorted positions. One that is repeated comes as often as it does in the list that has it most.</summary>
    private static double[] Union(double[] known, Piece piece)
    {
        double[] more = piece.Series.Positions!;
        if (piece.Shift == 0 && (known.Length == 0 || known.AsSpan().SequenceEqual(more)))
            return more;
        List<double> union = new(Math.Max(known.Length, more.Length));
        for (int i = 0, j = 0; i < known.Length || j < more.Length;)
        {
            double left = i < known.Length ? known[i] : double.PositiveInfinity;
            double right = j < more.Length ? more[j] + piece.Shift : double.PositiveInfinity;
            union.Add(Math.Min(left, right));
            (i, j) = (i + (left <= right ? 1 : 0), j + (right <= left ? 1 : 0));
        }

        return union.Count <= Limits.SeriesRows ? [.. union] : throw Limits.TooManyRows(piece.Part.Input.Name);
    }

    /// <summary>The joined row of each of a piece's rows.</summary>
    private static int[] Place(Piece piece, double[]? positions)
    {
        int[] rows = new int[piece.Series.Length];
        for (int i = 0, row = 0; i < rows.Length; i++)
        {
            while (positions is not null && positions[row] < piece.Series.Positions![i] + piece.Shift)
                row++;
            rows[i] = row++;
        }

        return rows;
    }

    /// <summary>A row has one weight for all its columns: the mean of those that the inputs give it.</summary>
    private static void MergeWeights(Piece piece, int[] rows, double[] weights, int[] weighed)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            double weight = piece.Series.Weights![i];
            if (weight < 0)
            {
                throw new InputException(
                    $"{piece.Series.LocateWeight(i)}: the weight {weight} is negative. Correct it, or write 0.");
            }

            weights[rows[i]] += (weight - weights[rows[i]]) / ++weighed[rows[i]];
        }
    }

    private void MergeEnds(Piece piece, int[] rows, double[] ends)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            double end = piece.Series.Ends?[i] ?? piece.Series.Positions![i] + piece.Shift, known = ends[rows[i]];
            if (!saidEnds && !double.IsNaN(known) && known != end && piece.Series.Ends is not null)
            {
                saidEnds = true;
                piece.Part.Input.Note(
                    NoteKind.Warning, "--join matched rows that start together but end apart. Check that the bins are the same.");
            }

            ends[rows[i]] = known > end ? known : end;
        }
    }

    private void WarnOfPoorMatch(long joined)
    {
        long[] rows = [.. parts.Select(part => part.Sample.Series.Sum(series => (long)series.Length))];
        if (parts.Count > 1 && joined > 1.5 * rows.Max())
        {
            parts[0].Input.Note(
                NoteKind.Warning, $"--join made {joined:N0} rows of inputs that have at most {rows.Max():N0}, so few "
                + "positions match. Check that the inputs have the same bins.");
        }
        else if (rows.Distinct().Count() > 1 && parts[0].Sample.Series is [{ Positions: null }, ..])
        {
            parts[0].Input.Note(NoteKind.Warning,
                "the inputs have no positions and differ in length. --join matched their rows from the first on.");
        }
    }

    private sealed record Part(Reading Input, string Name, Sample Sample, int FirstColumn);

    /// <summary>One part's rows on one chromosome, and what is added to their positions.</summary>
    private sealed record Piece(Part Part, SampleSeries Series, double Shift);
}
