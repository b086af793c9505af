using GeomFpop.Formats;

namespace GeomFpop.Pipeline.Options;

/// <summary>A row of <see cref="ReadingOptions"/>. It ties an option to its property of <see cref="ReadOptions"/>.</summary>
internal sealed class ReadingOption(string name) : OptionRow(name)
{
    private static readonly ReadOptions Defaults = new();

    /// <summary>Sets the property, given the options so far, this option's name, and the text to parse.</summary>
    public required Func<ReadOptions, string, string, ReadOptions> Set { get; init; }

    /// <summary>
    /// Gets the property, for the stored spec, the cache key and the report. Its type must be one that
    /// <see cref="OptionText.Canonical"/> knows, and <see cref="Set"/> must accept that text when a stored spec is read.
    /// </summary>
    public required Func<ReadOptions, object?> Get { get; init; }

    /// <summary>Turns a stored text into one that <see cref="Set"/> accepts, where the two differ.</summary>
    public Func<string, string>? FromStored { get; init; }

    /// <summary>Whether a space or a comma is a value in itself. Otherwise the text is trimmed, and must not be empty.</summary>
    public bool TakesPunctuation { get; init; }

    /// <exception cref="UsageException">The text is wrong.</exception>
    public ReadOptions Parse(ReadOptions read, string text)
    {
        if (TakesPunctuation)
            return Set(read, Name, text);
        if (text.AsSpan().Trim(" \t,").IsEmpty)
            throw OptionText.Bad(Name, text, "the value is empty. Give one, or leave the option out.");
        return Set(read, Name, text.Trim());
    }

    /// <summary>The property's canonical text, or null if it is at its default.</summary>
    public string? NonDefaultText(ReadOptions read)
    {
        string? text = TextOf(read);
        return text == TextOf(Defaults) ? null : text;
    }

    private string? TextOf(ReadOptions read)
    {
        if (Get(read) is not { } value)
            return null;
        return OptionText.Canonical(value)
            ?? throw new InvalidOperationException($"{Name} has a value of type {value.GetType()}, which cannot be stored.");
    }
}
