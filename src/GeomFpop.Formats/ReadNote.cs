namespace GeomFpop.Formats;

/// <summary>Something that the user should know about how an input was read.</summary>
/// <param name="Kind">How much it matters.</param>
/// <param name="Input">The input's name.</param>
/// <param name="Text">One line. It leaves the input's name out, so that a cohort's equal notes can be shown once.</param>
internal sealed record ReadNote(NoteKind Kind, string Input, string Text);

/// <summary>How much a note matters.</summary>
internal enum NoteKind
{
    /// <summary>The format, and which column has which role.</summary>
    Roles,

    /// <summary>Something harmless was done, such as sorting.</summary>
    Note,

    /// <summary>Something was left out, or may not be what the user meant.</summary>
    Warning,
}
