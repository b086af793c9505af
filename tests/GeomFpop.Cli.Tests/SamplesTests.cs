using System.Diagnostics;
using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests;

public sealed class SamplesTests
{
    [Fact]
    public void The_samples_are_what_their_commands_write()
    {
        using var here = new Workspace();
        string samples = Path.Join(Repository.Root, "samples");
        foreach (string[] words in File.ReadLines(Path.Join(samples, "README.md")).Select(line => line.Split(' ')))
        {
            if (words is ["geomfpop", .. var arguments])
                here.Run(arguments).Expect();
        }

        string script = Path.Join(samples, "latency.awk");
        var start = new ProcessStartInfo("timeout", ["60", "awk", "-f", script]) { RedirectStandardOutput = true };
        using (Process awk = Process.Start(start)!)
            here.Write("latency.csv", awk.StandardOutput.ReadToEnd());

        string[] tables = Directory.GetFiles(samples, "*.?sv", SearchOption.AllDirectories);
        Assert.NotEmpty(tables);
        Assert.All(tables, table => Assert.Equal(File.ReadAllText(table), here.Read(Path.GetRelativePath(samples, table))));
    }
}
