using GeomFpop.Formats;
using GeomFpop.Formats.Output;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>
/// Keeps a cohort's notes readable: each text is shown once, with its first place, however many files share it.
/// </summary>
internal sealed class MessageLog(Action<string> print)
{
    /// <summary>Without a limit, texts that differ in every file, as by a count or a name, would fill the screen.</summary>
    private const int MostOfAKind = 20;

    /// <summary>For each text that was shown, the place that it last came from.</summary>
    private readonly Dictionary<string, string> lastPlaces = [];
    private readonly int[] shownOfKind = new int[Enum.GetValues<NoteKind>().Length];
    private long repeatedWarnings;
    private long hidden;
    private long choices;

    public void PrintOnce(NoteKind kind, string place, string text)
    {
        if (lastPlaces.TryGetValue(text, out string? lastPlace))
        {
            if (kind == NoteKind.Warning && lastPlace != place)
                repeatedWarnings++;
            lastPlaces[text] = place;
        }
        else if (shownOfKind[(int)kind] < MostOfAKind)
        {
            shownOfKind[(int)kind]++;
            lastPlaces.Add(text, place);
            print($"{(kind == NoteKind.Warning ? "warning" : "note")}: {place}: {text}");
        }
        else
        {
            hidden++;
        }
    }

    /// <summary>Says what was chosen for one of the first series.</summary>
    public void PrintChoice(string series, AutomaticChoice choice, bool hasOneResult)
    {
        if (choices++ < MostOfAKind)
            print($"note: {series}: chose {choice.Description}.{(hasOneResult ? $" To repeat: {choice.Options}" : "")}");
    }

    /// <summary>Says how many messages were left out as repeats, and how many as past the limit.</summary>
    public void PrintOmittedCounts()
    {
        string places = repeatedWarnings == 1 ? "place" : "places";
        if (repeatedWarnings > 0)
            print($"note: what is warned of above also holds in {repeatedWarnings:N0} more {places}.");
        if (choices > MostOfAKind)
            print($"note: {choices - MostOfAKind:N0} more choices are not shown. --summary --format jsonl has them all.");
        if (hidden > 0)
            print($"note: {hidden:N0} more notes and warnings are not shown. 'geomfpop inspect' shows how each file is read.");
    }
}
