namespace GeomFpop.Formats;

/// <summary>Finds the file that a path really leads to.</summary>
internal static class Links
{
    /// <summary>Links may form a loop, so only this many are followed.</summary>
    private const int MostLinks = 40;

    /// <summary>
    /// The full path of the same file with every link followed, links to folders included. The file need not exist. A '..' in a
    /// link's target goes up from where the links before it led, as it does for the system.
    /// </summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Follow(string path)
    {
        int linksLeft = MostLinks;
        return Walk(start: "", Path.GetFullPath(path));

        string Walk(string start, string steps)
        {
            string root = Path.GetPathRoot(steps) ?? "";
            string place = root.Length > 0 ? root : start;
            foreach (string step in steps[root.Length..].Split(['/', Path.DirectorySeparatorChar]))
            {
                string next = step switch
                {
                    "" or "." => place,
                    ".." => Path.GetDirectoryName(place) ?? place,
                    _ => Path.Join(place, step),
                };
                string? target = new FileInfo(next).LinkTarget;
                if (target is not null && linksLeft-- == 0)
                    throw new IOException($"the links at {UserText.Printable(path)} form a loop.");
                place = target is null ? next : Walk(place, target);
            }

            return place;
        }
    }
}
