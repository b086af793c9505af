using System.Runtime.InteropServices;
using System.Text;

namespace GeomFpop.Formats.Samples;

/// <summary>A sample as bytes, so that a large file is parsed once and its samples are solved elsewhere.</summary>
/// <remarks>Samples may follow one another in a stream: reading takes exactly the bytes that writing gave.</remarks>
internal static class SampleCodec
{
    private const byte Version = 1;

    /// <summary>Arrays go in pieces, since one may hold more bytes than a span can.</summary>
    private const int Piece = 1 << 14;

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
        writer.WriteList(sample.Series, series => Write(writer, series));
        writer.WriteList(sample.Failures, failure =>
        {
            writer.WriteOptional(failure.Chromosome);
            writer.Write(failure.Message);
        });
    }

    /// <exception cref="InvalidDataException">The sample was written by a later version.</exception>
    public static Sample Read(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        reader.ExpectVersion(Version, "sample");
        string name = reader.ReadString();
        bool columnsAreSamples = reader.ReadBoolean();
        string[] columns = reader.ReadList(reader.ReadString);
        SampleSeries[] series = reader.ReadList(() => ReadSeries(reader, columns.Length));
        SeriesFailure[] failures = reader.ReadList(() => new SeriesFailure(reader.ReadOptionalString(), reader.ReadString()));
        return new(name, columns, series, failures) { ColumnsAreSamples = columnsAreSamples };
    }

    private static void Write(BinaryWriter writer, SampleSeries series)
    {
        writer.WriteOptional(series.Chromosome);
        writer.Write((byte)series.Coordinates);
        writer.Write(series.Length);
        foreach (double[]? array in (double[]?[])[.. series.Values, series.Weights, series.Positions, series.Ends])
            Write(writer, array);
        writer.Write(series.WeightOrigins is not null);
        LineMap? previous = null;
        foreach (CellOrigins origins in series.WeightOrigins is null ? series.Origins : [.. series.Origins, series.WeightOrigins])
        {
            writer.Write(origins.Input);
            writer.Write(origins.Column);
            writer.Write(origins.Unit);
            writer.Write(origins.Lines == previous);
            if (origins.Lines != previous)
                origins.Lines.Write(writer);
            previous = origins.Lines;
        }
    }

    private static SampleSeries ReadSeries(BinaryReader reader, int columns)
    {
        string? chromosome = reader.ReadOptionalString();
        var coordinates = (Coordinates)reader.ReadByte();
        int length = reader.ReadInt32();
        double[][] values = new double[columns][];
        for (int column = 0; column < columns; column++)
            values[column] = ReadArray(reader, length)!;
        double[]? weights = ReadArray(reader, length), positions = ReadArray(reader, length), ends = ReadArray(reader, length);
        var origins = new CellOrigins[columns + (reader.ReadBoolean() ? 1 : 0)];
        for (int column = 0; column < origins.Length; column++)
        {
            (string input, string name, string unit) = (reader.ReadString(), reader.ReadString(), reader.ReadString());
            bool asBefore = reader.ReadBoolean();
            origins[column] = new(input, name, unit, asBefore ? origins[column - 1].Lines : LineMap.Read(reader));
        }

        return new()
        {
            Chromosome = chromosome,
            Coordinates = coordinates,
            Values = values,
            Weights = weights,
            Positions = positions,
            Ends = ends,
            Origins = origins[..columns],
            WeightOrigins = origins.Length > columns ? origins[columns] : null,
        };
    }

    private static void Write(BinaryWriter writer, double[]? array)
    {
        Packing packing = array is null ? Packing.Absent : AreIntegers(array) ? Packing.Integers : Packing.Doubles;
        writer.Write((byte)packing);
        Span<int> integers = stackalloc int[packing == Packing.Integers ? Math.Min(Piece, array!.Length) : 0];
        for (int start = 0; start < array?.Length; start += Piece)
        {
            ReadOnlySpan<double> piece = array.AsSpan(start, Math.Min(Piece, array.Length - start));
            for (int i = 0; packing == Packing.Integers && i < piece.Length; i++)
                integers[i] = (int)piece[i];
            writer.Write(
                packing == Packing.Doubles ? MemoryMarshal.AsBytes(piece) : MemoryMarshal.AsBytes(integers[..piece.Length]));
        }
    }

    private static double[]? ReadArray(BinaryReader reader, int length)
    {
        var packing = (Packing)reader.ReadByte();
        if (packing == Packing.Absent)
            return null;
        double[] array = GC.AllocateUninitializedArray<double>(length);
        Span<int> integers = stackalloc int[packing == Packing.Integers ? Math.Min(Piece, length) : 0];
        for (int start = 0; start < length; start += Piece)
        {
            Span<double> piece = array.AsSpan(start, Math.Min(Piece, length - start));
            reader.ReadExactly(
                packing == Packing.Doubles ? MemoryMarshal.AsBytes(piece) : MemoryMarshal.AsBytes(integers[..piece.Length]));
            for (int i = 0; packing == Packing.Integers && i < piece.Length; i++)
                piece[i] = integers[i];
        }

        return array;
    }

    private static bool AreIntegers(double[] array)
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
