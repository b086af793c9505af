namespace GeomFpop.Formats;

/// <summary>An input cannot be read. The message is whole: it names the place, the text found and what to do.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>An error about a whole file.</summary>
    public static InputException In(string input, string problem, Exception? cause = null) =>
        new($"{UserText.Printable(input)}: {problem}", cause);
}
