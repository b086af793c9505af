namespace GeomFpop.Pipeline.Options;

/// <summary>Suggests what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The distance takes quadratic time, and no valid name is this long.</summary>
    private const int MostCharacters = 100;

    /// <summary>The valid name that the fewest edits turn <paramref name="typed"/> into. The first wins a tie.</summary>
    public static string Nearest(string typed, IEnumerable<string> names)
    {
        string text = typed[..Math.Min(typed.Length, MostCharacters)].ToLowerInvariant();
        return names.MinBy(name => Distance(text, name.ToLowerInvariant())) ?? typed;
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
