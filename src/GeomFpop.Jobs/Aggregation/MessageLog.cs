using GeomFpop.Formats;

namespace GeomFpop.Jobs;

/// <summary>
/// Keeps a cohort's notes readable: each text is shown once, with its first place, however many files share it.
/// </summary>
internal sealed class MessageLog(Action<string> print)
{
    /// <summary>
    /// Texts that differ in every file, such as in a count or a column's name, would otherwise fill the screen.
    /// </summary>
    private const int MostOfAKind = 20;

    private readonly OrderedDictionary<(NoteKind Kind, string Text), (string LastPlace, long Others)> _shown = [];
    private readonly int[] _shownOfKind = new int[3];
    private long _hidden;

    public void Once(NoteKind kind, string place, string text)
    {
        if (_shown.TryGetValue((kind, text), out (string LastPlace, long Others) seen))
        {
            if (seen.LastPlace != place)
                _shown[(kind, text)] = (place, seen.Others + 1);
        }
        else if (_shownOfKind[(int)kind] < MostOfAKind)
        {
            _shownOfKind[(int)kind]++;
            _shown.Add((kind, text), (place, 0));
            print($"{(kind == NoteKind.Warning ? "warning" : "note")}: {place}: {text}");
        }
        else
        {
            _hidden++;
        }
    }

    /// <summary>Says how much was left unsaid.</summary>
    public void SumUp()
    {
        long repeats = _shown.Where(entry => entry.Key.Kind == NoteKind.Warning).Sum(entry => entry.Value.Others);
        if (repeats > 0)
            print($"note: what is warned of above also holds in {repeats:N0} more {(repeats == 1 ? "place" : "places")}.");
        if (_hidden > 0)
            print($"note: {_hidden:N0} more notes and warnings are not shown. 'geomfpop inspect' shows how each file is read.");
    }
}
