namespace GeomFpop.Formats;

/// <summary>Reads inputs of every format as samples. It keeps no state, so any number of threads may use it.</summary>
internal static class SampleReader
{
    /// <summary>Part of every cache key. Raise it when the same bytes and options come to give other samples.</summary>
    public const int Version = 1;

    /// <summary>Yields an input's samples one at a time, in order of first appearance, in bounded memory.</summary>
    /// <exception cref="InputException">While enumerating: the input as a whole cannot be read.</exception>
    public static IEnumerable<Sample> Read(
        InputSource input, ReadOptions options, Action<ReadNote>? notes = null, CancellationToken cancellation = default) =>
        throw new NotSupportedException($"{input} {options} {notes} {cancellation}");

    /// <summary>Makes the inputs the columns of one sample, matched by chromosome and position.</summary>
    /// <exception cref="InputException">One of the inputs cannot be read.</exception>
    public static Sample Join(
        IReadOnlyList<InputSource> inputs, ReadOptions options, Action<ReadNote>? notes = null, CancellationToken cancellation = default) =>
        throw new NotSupportedException($"{inputs} {options} {notes} {cancellation}");
}
