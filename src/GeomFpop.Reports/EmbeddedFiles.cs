namespace GeomFpop.Reports;

/// <summary>Reads the files of the folders Web and ThirdParty, which are built into the assembly.</summary>
internal static class EmbeddedFiles
{
    public static Stream Open(string name) =>
        typeof(EmbeddedFiles).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(null, name);

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
