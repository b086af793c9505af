using GeomFpop.Formats;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>
/// Keeps a cohort's notes readable: each text is shown once, with its first place, however many files share it.
/// </summary>
internal sealed class MessageLog(Action<string> print)
{
    /// <summary>
    /// Texts that differ in every file, such as in a count or a column's name, would otherwise fill the screen.
    /// </summary>
    private const int MostOfAKind = 20;

    /// <summary>Each text that was shown, and the place that it last came from.</summary>
    private readonly Dictionary<string, string> shown = [];
    private readonly int[] shownOfKind = new int[3];
    private long repeatedWarnings;
    private long hidden;

    public void Once(NoteKind kind, string place, string text)
    {
        if (shown.TryGetValue(text, out string? lastPlace))
        {
            repeatedWarnings += kind == NoteKind.Warning && lastPlace != place ? 1 : 0;
            shown[text] = place;
        }
        else if (shownOfKind[(int)kind] < MostOfAKind)
        {
            shownOfKind[(int)kind]++;
            shown.Add(text, place);
            print($"{(kind == NoteKind.Warning ? "warning" : "note")}: {place}: {text}");
        }
        else
        {
            hidden++;
        }
    }

    /// <summary>Says how much was left unsaid.</summary>
    public void SumUp()
    {
        long repeats = repeatedWarnings;
        if (repeats > 0)
            print($"note: what is warned of above also holds in {repeats:N0} more {(repeats == 1 ? "place" : "places")}.");
        if (hidden > 0)
            print($"note: {hidden:N0} more notes and warnings are not shown. 'geomfpop inspect' shows how each file is read.");
    }
}
