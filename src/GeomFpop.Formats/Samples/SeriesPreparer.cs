using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Samples;

/// <summary>
/// Orders the rows of each series, removes the codes for "missing", checks ends and weights, and notes what looks wrong.
/// </summary>
internal sealed class SeriesPreparer
{
    private readonly ReadContext context;
    private readonly RowShape shape;
    private readonly SeriesNotes notes;
    private readonly OrderRules order;
    private readonly MissingCells missing;
    private readonly CnvKitBins? emptyBins;

    public SeriesPreparer(ReadContext context, RowShape shape)
    {
        this.context = context;
        this.shape = shape;
        notes = new(context, shape);
        order = new(context, shape, notes);
        missing = new(context, shape);
        emptyBins = shape.CnvKitLog2 >= 0 ? new(context, shape) : null;
    }

    /// <summary>Changes the columns in place. An error in them is recorded in the group.</summary>
    public PreparedRows Prepare(RowGroup group, double[][] columns, LineMap lines)
    {
        if (group.HasError(RowGroup.AllColumns))
            return new(group, columns, Weights: null, lines, GoesBack: false);
        if (shape.EpochUnit is double unit)
            ConvertEpochTimes(group, columns, unit, lines);
        bool goesBack = false;
        if (shape.Position is not null)
            (lines, goesBack) = order.Apply(columns, lines);
        emptyBins?.Remove(group.Chromosome, columns);
        missing.Remove(columns, lines);
        notes.CheckValues([.. columns[shape.FirstValueSlot..]]);
        if (shape.End is not null)
            CheckEnds(group, columns[RowShape.PositionSlot], columns[RowShape.EndSlot], lines);
        double[]? weights = null;
        if (shape.Weight is not null)
            weights = CheckWeights(group, columns, lines);
        else if (shape.WeighsByWidth)
            weights = Widths(columns[RowShape.PositionSlot], columns[RowShape.EndSlot]);
        return new(group, columns, weights, lines, goesBack);
    }

    /// <summary>Says how many cells were read as missing. Call it after the last series.</summary>
    public void ReportCounts()
    {
        emptyBins?.Report();
        missing.Report();
    }

    /// <summary>Whether at least half the rows are intervals that start on the end of the row before.</summary>
    private static bool MostlyTouch(double[] starts, double[] ends)
    {
        long touching = 0;
        for (int i = 1; i < ends.Length; i++)
            touching += starts[i] == ends[i - 1] && starts[i] > starts[i - 1] ? 1 : 0;
        return 2 * touching >= ends.Length;
    }

    private void ConvertEpochTimes(RowGroup group, double[][] columns, double unit, LineMap lines)
    {
        foreach (double[] times in columns[..shape.WeightSlot])
        {
            for (int i = 0; i < times.Length; i++)
            {
                times[i] *= unit;
                if (double.IsNaN(times[i]) || Clock.IsDate(times[i]))
                    continue;
                const string Problem = "this epoch time is not in the unit of the first. Correct it, or give --position none.";
                group.AddError(RowGroup.AllColumns, context.CellMessage(lines[i], shape.Position!, Problem));
                return;
            }
        }
    }

    /// <summary>A row with a missing end becomes a point, unless its width is needed as its weight.</summary>
    private void CheckEnds(RowGroup group, double[] starts, double[] ends, LineMap lines)
    {
        double sum = 0;
        double sumOfSquares = 0;
        for (int i = 0; i < ends.Length; i++)
        {
            if (double.IsNaN(ends[i]) && !shape.WeighsByWidth)
                ends[i] = starts[i];
            double width = ends[i] - starts[i];
            if (width < 0 || double.IsNaN(width))
            {
                string problem = width < 0 ? "the row ends before it starts" : "the end is missing, so the row has no width";
                string message = context.CellMessage(lines[i], shape.End!, $"{problem}. Correct it, or give --end none.");
                group.AddError(RowGroup.AllColumns, message);
                return;
            }

            sum += width;
            sumOfSquares += width * width;
        }

        notes.CheckWidths(sum / ends.Length, sumOfSquares / ends.Length);
        if (group.Chromosome is not null && shape.Coordinates == Coordinates.OneBased && MostlyTouch(starts, ends))
            notes.ReportTouchingRows();
    }

    /// <summary>A weight may be missing only where all the row's values are, and then it is 0.</summary>
    private double[] CheckWeights(RowGroup group, double[][] columns, LineMap lines)
    {
        double[] weights = columns[shape.WeightSlot];
        for (int i = 0; i < weights.Length; i++)
        {
            if (!double.IsNaN(weights[i]))
                continue;
            weights[i] = 0;
            if (!group.HasError(RowGroup.AllColumns) && HasValue(columns, i))
            {
                const string Problem = "the weight is missing. Fill it in, or write 0 to leave the row out.";
                group.AddError(RowGroup.AllColumns, context.CellMessage(lines[i], shape.Weight!, Problem));
            }
        }

        return weights;
    }

    private bool HasValue(double[][] columns, int row)
    {
        for (int slot = shape.FirstValueSlot; slot < columns.Length; slot++)
        {
            if (!double.IsNaN(columns[slot][row]))
                return true;
        }

        return false;
    }

    private double[] Widths(double[] starts, double[] ends)
    {
        // A row includes its end where positions are whole numbers from 1, unless most rows start on the end of the one before.
        bool includesEnd = shape.Coordinates.CountsFromOne() && Array.TrueForAll(starts, double.IsInteger)
            && Array.TrueForAll(ends, double.IsInteger) && !MostlyTouch(starts, ends);
        int extra = includesEnd ? 1 : 0;
        double[] widths = GC.AllocateUninitializedArray<double>(ends.Length);
        for (int i = 0; i < widths.Length; i++)
            widths[i] = ends[i] - starts[i] + extra;
        return widths;
    }
}

/// <summary>The ordered rows of one group, with an array for each slot of the <see cref="RowShape"/>.</summary>
internal sealed record PreparedRows(RowGroup Group, double[][] Columns, double[]? Weights, LineMap Lines, bool GoesBack);
