namespace GeomFpop.Formats.Binary;

/// <summary>The libraries that read Parquet and workbooks throw exceptions of every kind on a damaged file.</summary>
internal static class LibraryFaults
{
    public static bool IsLibraryFault(this Exception error) => error is not (InputException or OperationCanceledException);

    public static string Gist(this Exception error) => UserText.Quote(error.Message.TrimEnd('.'))[1..^1];

    /// <summary>Waits for a call that is asynchronous in form only, since its stream never yields.</summary>
    public static T Finish<T>(this Task<T> call) => call.GetAwaiter().GetResult();

    /// <inheritdoc cref="Finish{T}"/>
    public static void Finish(this ValueTask call) => call.AsTask().GetAwaiter().GetResult();
}
