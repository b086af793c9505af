using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Samples;

/// <summary>Turns the codes for "missing" into NaN and counts them. It warns of a value that looks like another code.</summary>
internal sealed class MissingCells(ReadContext context, RowShape shape)
{
    /// <summary>A value that is no customary code is suspect if it lies this many times the others' range from them.</summary>
    private const double FarOff = 10;

    /// <summary>The range of fewer cells than this says little of what is far off.</summary>
    private const int MinOtherCells = 10;

    private readonly MissingCode[] codes =
    [
        new(MissingOption.Mark, context.Options.Missing is null ? "they are infinite" : "--missing lists them"),
        .. context.Missing.Numbers.Select(number => new MissingCode(number, "--missing lists them")),
        .. shape.MissingCodes,
    ];

    private readonly OrderedDictionary<MissingCode, long> counts = [];
    private bool hasWarned;

    /// <summary>Changes the trials, covariates and values in place.</summary>
    public void Remove(double[][] columns, LineMap lines)
    {
        for (int slot = shape.TrialsSlot; slot < columns.Length; slot++)
        {
            double[] column = columns[slot];
            (double min, double max) = Range(column);
            foreach (MissingCode code in codes)
            {
                if (code.Value >= min && code.Value <= max && Remove(column, code))
                    (min, max) = Range(column);
            }

            if (slot >= shape.FirstValueSlot)
                WarnOfCodes(column, (min, max), shape.Values[slot - shape.FirstValueSlot], lines);
        }
    }

    /// <summary>Warns if the least or the greatest of a column's values looks like a code.</summary>
    public void WarnOfCodes(ReadOnlySpan<double> column, (double Min, double Max) range, string name, LineMap lines)
    {
        foreach (double extreme in (ReadOnlySpan<double>)[range.Min, range.Max])
        {
            if (!hasWarned && !IsLevelOfCalling(extreme, name) && IsSuspect(column, extreme))
                Warn(column, extreme, name, lines);
        }
    }

    /// <summary>Says how many cells each code made missing. Call it after the last series.</summary>
    public void Report()
    {
        foreach ((MissingCode code, long count) in counts)
        {
            string value = double.IsFinite(code.Value) ? $" of {code.Value}" : "";
            context.Note($"cells{value} were read as missing ({count:N0}), since {code.Reason}.");
        }
    }

    /// <summary>The least and the greatest number, leaving out NaN and the numbers equal to <paramref name="except"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Min, double Max) Range(ReadOnlySpan<double> column, double except = double.NaN)
    {
        var mins = new Vector<double>(double.PositiveInfinity);
        var maxes = new Vector<double>(double.NegativeInfinity);
        ReadOnlySpan<Vector<double>> vectors = double.IsNaN(except) ? MemoryMarshal.Cast<double, Vector<double>>(column) : [];
        foreach (Vector<double> values in vectors)
        {
            mins = Vector.ConditionalSelect(Vector.LessThan(values, mins), values, mins);
            maxes = Vector.ConditionalSelect(Vector.GreaterThan(values, maxes), values, maxes);
        }

        double min = double.PositiveInfinity;
        double max = double.NegativeInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            min = Math.Min(min, mins[lane]);
            max = Math.Max(max, maxes[lane]);
        }

        foreach (double value in column[(vectors.Length * Vector<double>.Count)..])
        {
            if (value < min && value != except)
                min = value;
            if (value > max && value != except)
                max = value;
        }

        return (min, max);
    }

    private static int Count(ReadOnlySpan<double> column, double value) =>
        MemoryMarshal.Cast<double, long>(column).Count(BitConverter.DoubleToInt64Bits(value));

    /// <summary>Whether an extreme value lies far from the rest. Zero is common in real data, and is never suspect.</summary>
    private static bool IsSuspect(ReadOnlySpan<double> column, double extreme)
    {
        bool mayBeCode = extreme != 0 && (double.IsInteger(extreme) || MissingCodes.IsCustomary(extreme));
        if (!mayBeCode || column.Length <= MinOtherCells)
            return false;
        int count = Count(column, extreme);
        bool isCustomary = (count > 1 || Math.Abs(extreme) >= 99) && MissingCodes.IsCustomary(extreme);
        bool isOccasional = count > 1 && 5 * count <= column.Length && double.IsInteger(extreme);
        if (!(isCustomary || isOccasional) || column.Length - count < MinOtherCells)
            return false;
        (double min, double max) = Range(column, except: extreme);
        double gap = Math.Max(min - extreme, extreme - max);
        return max > min && gap > (isCustomary ? 1 : FarOff) * (max - min);
    }

    /// <summary>Calling has a use for the marks of bins without reads, and for a logarithm of -1.</summary>
    private bool IsLevelOfCalling(double value, string name) => context.Options.Call
        && (value is -1022 or (< CopyNumberScales.NoReadsBelow and > -99) || (value == -1 && ColumnNames.SuggestsLogRatio(name)));

    private bool Remove(double[] column, MissingCode code)
    {
        long removed = 0;
        foreach (ref double value in column.AsSpan())
        {
            if (value != code.Value)
                continue;
            value = double.NaN;
            removed++;
        }

        if (removed > 0)
            counts[code] = counts.GetValueOrDefault(code) + removed;
        return removed > 0;
    }

    private void Warn(ReadOnlySpan<double> column, double value, string name, LineMap lines)
    {
        hasWarned = true;
        string first = context.Place(lines[column.IndexOf(value)]);
        context.Warn($"column {UserText.Quote(name)} has cells of {value}, far from all its others ({Count(column, value):N0}, "
            + $"from {first}). If that stands for a missing value, give --missing {value}.");
    }
}
