namespace GeomFpop.Pipeline;

/// <summary>A request that cannot be carried out as asked.</summary>
/// <param name="message">Tells the user what to change.</param>
/// <param name="options">The names of the options at fault, such as <c>--sigma</c>, with the likeliest first.</param>
internal sealed class UsageException(string message, params string[] options) : Exception(message)
{
    /// <summary>A job file reports the line of the first of these options that was given.</summary>
    public IReadOnlyList<string> Options => options;

    /// <summary>The value, or the item of a list, that was refused. Null if no one value is at fault.</summary>
    public string? Value { get; init; }
}
