namespace GeomFpop.Cli.Tests.Harness;

/// <summary>A scratch folder in which a test runs the real program. Disposing ends what it started and deletes it.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<RunningProgram> started = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("geomfpop-test-").FullName;

    /// <summary>Variables for every program started here. The developer's own GEOMFPOP_ variables are not passed on.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>How long a program started here may live before it is killed and its test fails.</summary>
    public TimeSpan TimeLimit { get; set; } = TimeSpan.FromMinutes(2);

    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    /// <summary>Runs the program to its end, with nothing on standard input.</summary>
    public ProgramRun Run(params string[] arguments) => Start(arguments).Finish();

    public RunningProgram Start(params string[] arguments) => StartUnder([], arguments);

    /// <summary>Starts a command, such as <c>unshare</c>, that is given the program and its arguments to run.</summary>
    public RunningProgram StartUnder(string[] launcher, params string[] arguments)
    {
        string path = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "geomfpop.exe" : "geomfpop");
        var program = new RunningProgram(Folder, [.. launcher, path, .. arguments], Environment, TimeLimit);
        started.Add(program);
        return program;
    }

    public void Dispose()
    {
        foreach (RunningProgram program in started)
            program.Dispose();
        Directory.Delete(Folder, recursive: true);
    }
}
