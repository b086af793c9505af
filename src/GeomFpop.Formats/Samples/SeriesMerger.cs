using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Samples;

/// <summary>Merges series into one by matching their positions. Where a series lacks a row, its cells are missing.</summary>
/// <param name="columnCount">The number of value columns in the result.</param>
/// <param name="coordinates">The coordinates of the result.</param>
internal sealed class SeriesMerger(int columnCount, Coordinates coordinates)
{
    private bool warnedOfEnds;

    /// <summary>Merges the series of one chromosome. Series without positions are matched by row number.</summary>
    public SampleSeries Merge(List<SeriesToMerge> parts)
    {
        double[]? positions = coordinates == Coordinates.Rows ? null : parts.Aggregate(Array.Empty<double>(), AddPositions);
        int length = positions?.Length ?? parts.Max(part => part.Series.Length);
        var values = new Memory<double>[columnCount];
        var origins = new CellOrigins[columnCount];
        double[]? ends = parts.Exists(part => part.Series.Ends is not null) ? MissingColumn(length) : null;
        MeanWeights? weights = parts.Exists(part => part.Series.Weights is not null) ? new(length) : null;
        CellOrigins? weightOrigins = null;
        foreach (SeriesToMerge part in parts)
        {
            part.Context.Cancellation.ThrowIfCancellationRequested();
            SampleSeries series = part.Series;
            int[] rows = FindMergedRows(part, positions);
            var lines = new LineMap();
            for (int i = 0; i < rows.Length; i++)
                lines.Add(rows[i], series.Origins[0].Lines[i]);
            for (int k = 0; k < series.Values.Length; k++)
            {
                values[part.FirstColumn + k] = Scatter(series.Values[k], rows, length);
                origins[part.FirstColumn + k] = series.Origins[k] with { Lines = lines };
            }

            if (ends is not null)
                MergeEnds(part, rows, ends);
            weights?.Add(series, rows);
            if (series.WeightOrigins is not null)
                weightOrigins ??= series.WeightOrigins with { Lines = lines };
        }

        // The columns of samples that lack this chromosome share one array.
        double[]? absent = null;
        for (int k = 0; k < columnCount; k++)
        {
            if (!values[k].IsEmpty)
                continue;
            absent ??= MissingColumn(length);
            values[k] = absent;
            origins[k] = origins[parts[0].FirstColumn];
        }

        return new()
        {
            Chromosome = parts[0].Series.Chromosome,
            Values = values,
            Weights = weights?.Finish(),
            Positions = positions,
            Ends = ends,
            Coordinates = coordinates,
            Clock = parts[0].Series.Clock,
            Origins = origins,
            WeightOrigins = weightOrigins,
        };
    }

    private static double[] MissingColumn(int length)
    {
        double[] column = GC.AllocateUninitializedArray<double>(length);
        Array.Fill(column, double.NaN);
        return column;
    }

    /// <summary>Puts a column's values in the given rows of a column that is otherwise missing.</summary>
    private static Memory<double> Scatter(Memory<double> values, int[] rows, int length)
    {
        if (rows.Length == length)
            return values;
        double[] column = MissingColumn(length);
        for (int i = 0; i < rows.Length; i++)
            column[rows[i]] = values.Span[i];
        return column;
    }

    /// <summary>What is added to a series' starts. An end is the same number whether positions count from 0 or from 1.</summary>
    private double StartShift(SampleSeries series) =>
        series.Coordinates == Coordinates.ZeroBased && coordinates != Coordinates.ZeroBased ? 1 : 0;

    /// <summary>Merges sorted positions. One that is repeated comes as often as it does in the list that has it most.</summary>
    private double[] AddPositions(double[] known, SeriesToMerge part)
    {
        double[] added = part.Series.Positions!;
        double shift = StartShift(part.Series);
        if (shift == 0 && (known.Length == 0 || known.AsSpan().SequenceEqual(added)))
            return added;
        List<double> union = new(Math.Max(known.Length, added.Length));
        for (int i = 0, j = 0; i < known.Length || j < added.Length;)
        {
            double left = i < known.Length ? known[i] : double.PositiveInfinity;
            double right = j < added.Length ? added[j] + shift : double.PositiveInfinity;
            union.Add(Math.Min(left, right));
            i += left <= right ? 1 : 0;
            j += right <= left ? 1 : 0;
        }

        return union.Count <= Limits.SeriesRows ? [.. union] : throw Limits.TooManyRows(part.Context.Name);
    }

    /// <summary>For each row of a series, its row in the result.</summary>
    private int[] FindMergedRows(SeriesToMerge part, double[]? positions)
    {
        double shift = StartShift(part.Series);
        int[] rows = new int[part.Series.Length];
        int row = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            while (positions is not null && positions[row] < part.Series.Positions![i] + shift)
                row++;
            rows[i] = row++;
        }

        return rows;
    }

    /// <summary>A merged row reaches as far as the longest of the rows in it. A row without an end is a point.</summary>
    private void MergeEnds(SeriesToMerge part, int[] rows, double[] ends)
    {
        SampleSeries series = part.Series;
        double shift = StartShift(series);
        for (int i = 0; i < rows.Length; i++)
        {
            double end = series.Ends is null ? series.Positions![i] + shift : series.Ends[i];
            double known = ends[rows[i]];
            if (!warnedOfEnds && !double.IsNaN(known) && known != end && series.Ends is not null)
            {
                warnedOfEnds = true;
                part.Context.Warn("--join matched rows that start together but end apart. Check that the bins are the same.");
            }

            ends[rows[i]] = known > end ? known : end;
        }
    }

    /// <summary>A row has one weight for all its columns: the mean of those that the series give it, or else 1.</summary>
    private sealed class MeanWeights(int length)
    {
        private readonly double[] means = new double[length];
        private readonly int[] counts = new int[length];

        public void Add(SampleSeries series, int[] rows)
        {
            if (series.Weights is null)
                return;
            for (int i = 0; i < rows.Length; i++)
            {
                double weight = series.Weights[i];
                if (weight < 0)
                {
                    throw new InputException(
                        $"{series.LocateWeight(i)}: the weight {weight} is negative. Correct it, or write 0.");
                }

                int row = rows[i];
                counts[row]++;
                means[row] += (weight - means[row]) / counts[row];
            }
        }

        public double[] Finish()
        {
            for (int row = 0; row < means.Length; row++)
            {
                if (counts[row] == 0)
                    means[row] = 1;
            }

            return means;
        }
    }
}

/// <summary>One sample's series on a chromosome, with the index of its first column in the merged series.</summary>
internal sealed record SeriesToMerge(ReadContext Context, SampleSeries Series, int FirstColumn);
