namespace GeomFpop.Formats;

/// <summary>Reads and writes the lists, optional values and versions in stored samples and results.</summary>
internal static class BinaryFields
{
    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        for (int i = 0; i < items.Count; i++)
            write(items[i]);
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new T[reader.Read7BitEncodedInt()];
        for (int i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }

    public static void WriteOptional(this BinaryWriter writer, string? text)
    {
        writer.Write(text is not null);
        if (text is not null)
            writer.Write(text);
    }

    public static string? ReadOptionalString(this BinaryReader reader) => reader.ReadBoolean() ? reader.ReadString() : null;

    public static void WriteOptional(this BinaryWriter writer, double? number)
    {
        writer.Write(number is not null);
        if (number is not null)
            writer.Write(number.Value);
    }

    public static double? ReadOptionalDouble(this BinaryReader reader) => reader.ReadBoolean() ? reader.ReadDouble() : null;

    /// <exception cref="InvalidDataException">The version is not one from 1 to <paramref name="newest"/>.</exception>
    public static byte ReadVersion(this BinaryReader reader, byte newest, string what)
    {
        byte found = reader.ReadByte();
        if (found < 1 || found > newest)
        {
            throw new InvalidDataException(
                $"A stored {what} has format version {found}, and this program reads up to {newest}. Upgrade it.");
        }

        return found;
    }
}
