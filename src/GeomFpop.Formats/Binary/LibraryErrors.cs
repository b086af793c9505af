using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Binary;

/// <summary>The libraries that read Parquet, Arrow and workbooks throw exceptions of every kind on a damaged file.</summary>
internal static class LibraryErrors
{
    public static bool IsFromLibrary(this Exception error) => error is not (InputException or OperationCanceledException);

    /// <summary>The error's message, made fit to go inside one of ours.</summary>
    public static string ShortMessage(this Exception error) => UserText.Shorten(error.Message.TrimEnd('.'));

    /// <summary>Words a library's failure to read a typed file, or a part of one.</summary>
    public static InputException Unreadable(this ReadContext context, string what, Exception error)
    {
        string problem = error is NotSupportedException or NotImplementedException
            ? $"{what} uses a feature that cannot be read ({error.ShortMessage()}). Write it with plain types, or as CSV."
            : $"{what} is cut off or damaged ({error.ShortMessage()}). Copy or write it again.";
        return context.Error(problem, error);
    }
}
