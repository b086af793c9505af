using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using GeomFpop.Formats;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Blobs;

/// <summary>
/// Wraps everything that the program stores, apart from inputs. The wrapping never changes; only the content's version does.
/// <code>"GFPC"  version:i32  { length:i32  bytes  checksum:u64 }*  0:i32  checksum:u64</code>
/// Numbers are little-endian. Each checksum is the XXH3 of its frame's bytes, seeded with the checksum before it, and the
/// first seed is the header. So a blob of any size is verified as it streams, and no parser sees an unverified byte.
/// From version 5, the bytes begin with the XXH3 of the blob's name, so a blob that is copied over another counts as damaged.
/// The name is not part of the first seed, since earlier programs must still verify the first frame to learn the version.
/// </summary>
internal static class Envelope
{
    /// <summary>The version of the stored formats that this program writes, and the newest that it reads.</summary>
    public const int Version = 6;

    private const int FirstVersionWithName = 5;
    private const int HeaderSize = 8;
    private const int FrameSize = 1 << 16;

    private static ReadOnlySpan<byte> Magic => "GFPC"u8;

    public static void Write(Stream blob, string name, Action<Stream> content, int version = Version)
    {
        Span<byte> header = stackalloc byte[HeaderSize];
        Magic.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[Magic.Length..], version);
        blob.Write(header);
        var writer = new FrameWriter(blob, BinaryPrimitives.ReadInt64LittleEndian(header));
        if (version >= FirstVersionWithName)
            writer.Write(HashOf(name));
        content(writer);
        writer.Finish();
    }

    /// <exception cref="DamagedBlobException">A part that was read does not match its checksum.</exception>
    /// <exception cref="StoreException">A later version of the program wrote the blob.</exception>
    public static T Read<T>(Stream blob, string name, Func<Stream, T> content)
    {
        Span<byte> header = stackalloc byte[HeaderSize];
        if (blob.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) < header.Length || !header.StartsWith(Magic))
            throw new DamagedBlobException(name);

        // The first frame's checksum covers the header, so a flipped bit is not mistaken for a new version.
        var reader = new FrameReader(blob, name, BinaryPrimitives.ReadInt64LittleEndian(header));
        reader.NextFrame();
        int version = BinaryPrimitives.ReadInt32LittleEndian(header[Magic.Length..]);
        if (version > Version)
        {
            throw new StoreException($"the stored blob '{name}' has format version {version}, and this program reads up to " +
                $"version {Version}. Upgrade geomfpop.");
        }

        if (version >= FirstVersionWithName)
        {
            Span<byte> nameHash = stackalloc byte[sizeof(long)];
            reader.ReadAtLeast(nameHash, nameHash.Length, throwOnEndOfStream: false);
            if (!nameHash.SequenceEqual(HashOf(name)))
                throw new DamagedBlobException(name);
        }

        T value = content(reader);
        reader.Finish();
        return value;
    }

    private static byte[] HashOf(string name) => XxHash3.Hash(Encoding.UTF8.GetBytes(name));

    private sealed class FrameWriter(Stream blob, long checksum) : ForwardStream(FileAccess.Write)
    {
        private readonly byte[] frame = ArrayPool<byte>.Shared.Rent(sizeof(int) + FrameSize + sizeof(long));
        private int filled;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            while (!buffer.IsEmpty)
            {
                int count = Math.Min(buffer.Length, FrameSize - filled);
                buffer[..count].CopyTo(frame.AsSpan(sizeof(int) + filled));
                buffer = buffer[count..];
                filled += count;
                if (filled == FrameSize)
                    WriteFrame();
            }
        }

        public void Finish()
        {
            if (filled > 0)
                WriteFrame();

            // An empty frame marks the end, so that a blob which was cut short is noticed.
            WriteFrame();
            ArrayPool<byte>.Shared.Return(frame);
        }

        private void WriteFrame()
        {
            checksum = (long)XxHash3.HashToUInt64(frame.AsSpan(sizeof(int), filled), checksum);
            BinaryPrimitives.WriteInt32LittleEndian(frame, filled);
            BinaryPrimitives.WriteInt64LittleEndian(frame.AsSpan(sizeof(int) + filled), checksum);
            blob.Write(frame, 0, sizeof(int) + filled + sizeof(long));
            filled = 0;
        }
    }

    private sealed class FrameReader(Stream blob, string name, long checksum) : ForwardStream(FileAccess.Read)
    {
        private readonly byte[] frame = ArrayPool<byte>.Shared.Rent(FrameSize + sizeof(long));
        private int length;
        private int position;

        public override int Read(Span<byte> buffer)
        {
            if (position == length && length > 0)
                NextFrame();
            int count = Math.Min(buffer.Length, length - position);
            frame.AsSpan(position, count).CopyTo(buffer);
            position += count;
            return count;
        }

        public void NextFrame()
        {
            Fill(sizeof(int));
            length = BinaryPrimitives.ReadInt32LittleEndian(frame);
            position = 0;
            if (length is < 0 or > FrameSize)
                throw new DamagedBlobException(name);
            Fill(length + sizeof(long));
            checksum = (long)XxHash3.HashToUInt64(frame.AsSpan(0, length), checksum);
            if (checksum != BinaryPrimitives.ReadInt64LittleEndian(frame.AsSpan(length)))
                throw new DamagedBlobException(name);
        }

        public void Finish() => ArrayPool<byte>.Shared.Return(frame);

        private void Fill(int count)
        {
            if (blob.ReadAtLeast(frame.AsSpan(0, count), count, throwOnEndOfStream: false) < count)
                throw new DamagedBlobException(name);
        }
    }
}
