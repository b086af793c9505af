using System.Runtime.InteropServices;
using System.Text;

namespace GeomFpop.Formats.Samples;

/// <summary>A sample as bytes, so that a large file is parsed once and its samples are solved elsewhere.</summary>
/// <remarks>
/// Samples may follow one another in a stream: reading takes exactly the bytes that writing gave. Version 2 is version 1
/// followed by the covariates and the trials. Version 3 adds each series' clock.
/// </remarks>
internal static class SampleCodec
{
    private const byte Version = 3;

    /// <summary>Arrays are written in chunks of this many numbers, since an array may hold more bytes than a span can.</summary>
    private const int ChunkLength = 1 << 14;

    /// <summary>How an array is written. The numbers of these names are stored, so their order must not change.</summary>
    private enum Packing : byte
    {
        Absent,
        Doubles,

        /// <summary>Positions and counts, which are whole numbers, take half the room.</summary>
        Integers,
    }

    public static void Write(Stream stream, Sample sample)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write(Version);
        writer.Write(sample.Name);
        writer.Write(sample.ColumnsAreSamples);
        writer.WriteList(sample.Columns, writer.Write);
        writer.WriteList(sample.Series, series => WriteSeries(writer, series));
        writer.WriteList(sample.Failures, failure =>
        {
            writer.WriteOptional(failure.Chromosome);
            writer.Write(failure.Message);
        });
        WriteVersion2Fields(writer, sample);
        foreach (SampleSeries series in sample.Series)
            Clock.Write(writer, series.Clock);
    }

    /// <exception cref="InvalidDataException">The sample was written by a later version.</exception>
    public static Sample Read(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        byte version = reader.ReadVersion(Version, "sample");
        string name = reader.ReadString();
        bool columnsAreSamples = reader.ReadBoolean();
        string[] columns = reader.ReadList(reader.ReadString);
        SampleSeries[] series = reader.ReadList(() => ReadSeries(reader, columns.Length));
        SeriesFailure[] failures = reader.ReadList(() => new SeriesFailure(reader.ReadOptionalString(), reader.ReadString()));
        var sample = new Sample(name, columns, series, failures) { ColumnsAreSamples = columnsAreSamples };
        if (version >= 2)
            sample = ReadVersion2Fields(reader, sample);
        if (version >= 3)
            sample = sample with { Series = [.. sample.Series.Select(one => one with { Clock = Clock.Read(reader) })] };
        return sample;
    }

    private static void WriteVersion2Fields(BinaryWriter writer, Sample sample)
    {
        writer.WriteList(sample.CovariateNames, writer.Write);
        foreach (SampleSeries series in sample.Series)
        {
            writer.WriteList(series.Covariates, covariate => WriteArray(writer, covariate));
            WriteArray(writer, series.Trials);
        }
    }

    private static Sample ReadVersion2Fields(BinaryReader reader, Sample sample) => sample with
    {
        CovariateNames = reader.ReadList(reader.ReadString),
        Series =
        [
            .. sample.Series.Select(series => series with
            {
                Covariates = reader.ReadList(() => ReadArray(reader, series.Length)!),
                Trials = ReadArray(reader, series.Length),
            }),
        ],
    };

    private static void WriteSeries(BinaryWriter writer, SampleSeries series)
    {
        writer.WriteOptional(series.Chromosome);
        writer.Write((byte)series.Coordinates);
        writer.Write(series.Length);
        foreach (Memory<double> column in series.Values)
            WriteCells(writer, column.Span);
        WriteArray(writer, series.Weights);
        WriteArray(writer, series.Positions);
        WriteArray(writer, series.Ends);

        // Columns from one input share their lines, which are written only once.
        writer.Write(series.WeightOrigins is not null);
        CellOrigins[] allOrigins = series.WeightOrigins is null ? series.Origins : [.. series.Origins, series.WeightOrigins];
        LineMap? previousLines = null;
        foreach (CellOrigins origins in allOrigins)
        {
            writer.Write(origins.Input);
            writer.Write(origins.Column);
            writer.Write(origins.LineWord);
            bool sharesLines = origins.Lines == previousLines;
            writer.Write(sharesLines);
            if (!sharesLines)
                origins.Lines.Write(writer);
            previousLines = origins.Lines;
        }
    }

    private static SampleSeries ReadSeries(BinaryReader reader, int columns)
    {
        string? chromosome = reader.ReadOptionalString();
        var coordinates = (Coordinates)reader.ReadByte();
        int length = reader.ReadInt32();
        var values = new Memory<double>[columns];
        for (int column = 0; column < columns; column++)
            values[column] = ReadArray(reader, length)!;
        double[]? weights = ReadArray(reader, length);
        double[]? positions = ReadArray(reader, length);
        double[]? ends = ReadArray(reader, length);

        bool hasWeightOrigins = reader.ReadBoolean();
        var origins = new CellOrigins[hasWeightOrigins ? columns + 1 : columns];
        for (int column = 0; column < origins.Length; column++)
        {
            string input = reader.ReadString();
            string name = reader.ReadString();
            string lineWord = reader.ReadString();
            bool sharesLines = reader.ReadBoolean();
            origins[column] = new(input, name, lineWord, sharesLines ? origins[column - 1].Lines : LineMap.Read(reader));
        }

        return new()
        {
            Chromosome = chromosome,
            Coordinates = coordinates,
            Values = values,
            Weights = weights,
            Positions = positions,
            GoesBack = !RowOrder.IsSorted(positions),
            Ends = ends,
            Origins = origins[..columns],
            WeightOrigins = hasWeightOrigins ? origins[columns] : null,
        };
    }

    private static void WriteArray(BinaryWriter writer, double[]? array)
    {
        if (array is null)
            writer.Write((byte)Packing.Absent);
        else
            WriteCells(writer, array);
    }

    private static void WriteCells(BinaryWriter writer, ReadOnlySpan<double> array)
    {
        Packing packing = AreIntegers(array) ? Packing.Integers : Packing.Doubles;
        writer.Write((byte)packing);
        Span<int> integers = stackalloc int[packing == Packing.Integers ? Math.Min(ChunkLength, array.Length) : 0];
        for (int start = 0; start < array.Length; start += ChunkLength)
        {
            ReadOnlySpan<double> chunk = array.Slice(start, Math.Min(ChunkLength, array.Length - start));
            if (packing == Packing.Doubles)
            {
                writer.Write(MemoryMarshal.AsBytes(chunk));
                continue;
            }

            for (int i = 0; i < chunk.Length; i++)
                integers[i] = (int)chunk[i];
            writer.Write(MemoryMarshal.AsBytes(integers[..chunk.Length]));
        }
    }

    private static double[]? ReadArray(BinaryReader reader, int length)
    {
        var packing = (Packing)reader.ReadByte();
        if (packing == Packing.Absent)
            return null;
        double[] array = GC.AllocateUninitializedArray<double>(length);
        Span<int> integers = stackalloc int[packing == Packing.Integers ? Math.Min(ChunkLength, length) : 0];
        for (int start = 0; start < length; start += ChunkLength)
        {
            Span<double> chunk = array.AsSpan(start, Math.Min(ChunkLength, length - start));
            if (packing == Packing.Doubles)
            {
                reader.ReadExactly(MemoryMarshal.AsBytes(chunk));
                continue;
            }

            reader.ReadExactly(MemoryMarshal.AsBytes(integers[..chunk.Length]));
            for (int i = 0; i < chunk.Length; i++)
                chunk[i] = integers[i];
        }

        return array;
    }

    private static bool AreIntegers(ReadOnlySpan<double> array)
    {
        foreach (double value in array)
        {
            // Comparing bits keeps the sign of a negative zero.
            if (BitConverter.DoubleToInt64Bits((int)value) != BitConverter.DoubleToInt64Bits(value))
                return false;
        }

        return true;
    }
}
