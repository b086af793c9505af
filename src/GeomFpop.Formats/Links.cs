namespace GeomFpop.Formats;

/// <summary>Finds the file that a path really leads to.</summary>
internal static class Links
{
    /// <summary>Links may form a loop, so only this many are followed. Linux itself follows 40.</summary>
    private const int MostLinks = 100;

    /// <summary>
    /// The full path of the same file with every link followed, links to folders included. The file need not exist. A '..' in a
    /// link's target goes up from where the links before it led, as it does for the system.
    /// </summary>
    /// <remarks>Links that form a loop give a path that is still a link, which the system then refuses to open.</remarks>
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
                place = target is null || linksLeft-- <= 0 ? next : Walk(place, target);
            }

            return place;
        }
    }
}
