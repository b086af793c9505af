namespace GeomFpop.Formats.Binary;

/// <summary>The libraries that read Parquet and workbooks throw exceptions of every kind on a damaged file.</summary>
internal static class LibraryErrors
{
    public static bool IsFromLibrary(this Exception error) => error is not (InputException or OperationCanceledException);

    /// <summary>The error's message, made fit to go inside one of ours.</summary>
    public static string ShortMessage(this Exception error) => UserText.Shorten(error.Message.TrimEnd('.'));
}
