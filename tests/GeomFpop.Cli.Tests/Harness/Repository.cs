namespace GeomFpop.Cli.Tests.Harness;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Join(folder, "GeomFpop.Cluster.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
