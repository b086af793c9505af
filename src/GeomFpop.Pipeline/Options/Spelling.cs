using GeomFpop.Formats;

namespace GeomFpop.Pipeline.Options;

/// <summary>Suggests what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The distance takes quadratic time, and no valid name is this long.</summary>
    private const int MostCharacters = 100;

    /// <summary>A question that follows an error, such as " Did you mean 'x'?". It is empty if no name is close.</summary>
    /// <param name="typed">What the user typed.</param>
    /// <param name="names">The valid names. The first wins a tie.</param>
    /// <param name="show">Writes a name for the message. By default it is put in quotes.</param>
    public static string Suggest(string typed, IEnumerable<string> names, Func<string, string>? show = null)
    {
        string text = Bare(typed[..Math.Min(typed.Length, MostCharacters)]);
        string? nearest = names.Where(name => IsClose(text, Bare(name))).MinBy(name => Distance(text, Bare(name)));
        return nearest is null ? "" : $" Did you mean {(show ?? UserText.Quote)(nearest)}?";
    }

    private static string Bare(string name) => name.TrimStart('-').ToLowerInvariant();

    /// <summary>A slip changes about one letter in four. People also cut a name short, or add to it.</summary>
    private static bool IsClose(string typed, string name)
    {
        const int MinSharedStart = 3;
        bool oneStartsOther = Math.Min(typed.Length, name.Length) >= MinSharedStart
            && (name.StartsWith(typed, StringComparison.Ordinal) || typed.StartsWith(name, StringComparison.Ordinal));
        return oneStartsOther || Distance(typed, name) <= Math.Max(1, (Math.Max(typed.Length, name.Length) + 1) / 4);
    }

    /// <summary>Counts insertions, deletions, substitutions and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int substitute = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(substitute, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
