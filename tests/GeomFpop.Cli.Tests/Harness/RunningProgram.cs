using System.Diagnostics;
using System.Text;

namespace GeomFpop.Cli.Tests.Harness;

/// <summary>The program as a process of its own, killed when its time is up whatever the test is doing.</summary>
internal sealed class RunningProgram : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _error = new();
    private readonly Thread _errorReader;
    private readonly Timer _deadline;
    private volatile bool _timedOut;
    private bool _outputClosed;

    public RunningProgram(string folder, string[] arguments, Dictionary<string, string> environment, TimeSpan limit)
    {
        string program = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "geomfpop.exe" : "geomfpop");
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string name in start.Environment.Keys.Where(n => n.StartsWith("GEOMFPOP_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;

        _process = Process.Start(start)!;
        _deadline = new Timer(_ => { _timedOut = !_process.HasExited; Kill(); }, null, limit, Timeout.InfiniteTimeSpan);
        _errorReader = new Thread(ReadErrors) { IsBackground = true };
        _errorReader.Start();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public StreamWriter Input => _process.StandardInput;

    /// <summary>Nothing drains this before <see cref="Finish"/>, so a program with much to write waits.</summary>
    public StreamReader Output => _process.StandardOutput;

    public string ErrorSoFar
    {
        get
        {
            lock (_error)
                return _error.ToString();
        }
    }

    /// <summary>Waits until standard error holds the text, and fails if the program ends first.</summary>
    public void WaitForError(string text)
    {
        while (!ErrorSoFar.Contains(text, StringComparison.Ordinal) && !_errorReader.Join(10))
        {
        }

        Assert.Contains(text, ErrorSoFar);
    }

    /// <param name="name">Such as INT, TERM, STOP or CONT.</param>
    public void Signal(string name)
    {
        using Process kill = Process.Start("/bin/sh", ["-c", $"kill -s {name} {Id}"]);
        Assert.True(kill.WaitForExit(10_000));
    }

    public void Kill() => _process.Kill(entireProcessTree: true);

    public void CloseOutput()
    {
        _outputClosed = true;
        Output.Close();
    }

    /// <summary>Closes standard input, and waits for the end.</summary>
    public ProgramRun Finish()
    {
        Input.Close();
        string output = _outputClosed ? "" : Output.ReadToEnd();
        _process.WaitForExit();
        _errorReader.Join();
        Assert.False(_timedOut, $"The program ran out of time. Standard error:\n{ErrorSoFar}");
        return new ProgramRun(_process.ExitCode, output, ErrorSoFar);
    }

    public void Dispose()
    {
        _deadline.DisposeAsync().AsTask().Wait();
        Kill();
        _process.WaitForExit();
        _errorReader.Join();
        _process.Dispose();
    }

    private void ReadErrors()
    {
        while (_process.StandardError.ReadLine() is { } line)
        {
            lock (_error)
                _error.Append(line).Append('\n');
        }
    }
}
