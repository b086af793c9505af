using System.Diagnostics;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>A test that needs Linux namespaces of its own, and is skipped where a user may not make them.</summary>
internal sealed class NamespaceFactAttribute : FactAttribute
{
    private static readonly Lazy<bool> AreAllowed = new(() =>
    {
        using Process trial = Process.Start("/bin/sh",
            ["-c", "exec 2>/dev/null; timeout 30 unshare --map-user=0 --map-group=0 --mount mount -t tmpfs none /tmp"]);
        trial.WaitForExit();
        return trial.ExitCode == 0;
    });

    public NamespaceFactAttribute() => Skip = OperatingSystem.IsLinux() && AreAllowed.Value ? null : "unshare is not allowed.";
}
