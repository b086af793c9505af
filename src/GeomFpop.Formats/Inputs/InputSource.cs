using GeomFpop.Formats.Streams;

namespace GeomFpop.Formats.Inputs;

/// <summary>Bytes to read, wherever they are kept: a file, standard input or a stored blob.</summary>
/// <param name="Name">The path as the user gave it. Messages show it, and samples are named after it.</param>
/// <param name="Length">The size in bytes, as stored.</param>
/// <param name="Open">Opens the bytes from their start. It may be called more than once; the stream need not seek.</param>
internal sealed record InputSource(string Name, long Length, Func<Stream> Open)
{
    /// <summary>The name that standard input goes by.</summary>
    public const string StandardInputName = "stdin";

    /// <summary>A file. If it cannot be opened, reading says so, and it alone fails.</summary>
    public static InputSource FromFile(string path, long length) => new(path, length, () => OpenFile(path));

    public static InputSource FromBytes(string name, byte[] bytes) =>
        new(name, bytes.Length, () => new MemoryStream(bytes, writable: false));

    /// <summary>Takes in a stream that can be read only once, such as a pipe, so that it can be read again.</summary>
    public static InputSource FromPipe(string name, Stream pipe)
    {
        // The spool lives as long as the source does; its file, if it needs one, has no name and goes with its handle.
        var spool = Spool.CopyOf(pipe, name);
        return new(name, spool.Length, spool.OpenRead);
    }

    private static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string problem = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file or folder. Check the path.",
                UnauthorizedAccessException => "permission to read it is denied.",
                _ => UserText.Printable(error.Message),
            };
            throw InputException.In(path, problem, error);
        }
    }
}
