namespace GeomFpop.Cli.Tests.Harness;

/// <summary>Finds the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Join(folder, "GeomFpop.Cluster.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
