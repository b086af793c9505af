using System.Diagnostics;
using System.Text;

namespace GeomFpop.Cli.Tests.Harness;

/// <summary>The program as a process of its own, killed when its time is up whatever the test is doing.</summary>
internal sealed class RunningProgram : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder error = new();
    private readonly Thread errorReader;
    private readonly Timer deadline;
    private volatile bool timedOut;
    private bool outputClosed;

    public RunningProgram(string folder, string[] command, Dictionary<string, string> environment, TimeSpan limit)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string name in start.Environment.Keys.Where(n => n.StartsWith("GEOMFPOP_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);

        // Compiling and spinning are most of what a short run costs, and these make both cheaper.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        start.Environment["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0";
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;

        process = Process.Start(start)!;
        deadline = new Timer(_ => TimeOut(), null, limit, Timeout.InfiniteTimeSpan);
        errorReader = new Thread(ReadErrors) { IsBackground = true };
        errorReader.Start();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public StreamWriter Input => process.StandardInput;

    /// <summary>Nothing drains this before <see cref="Finish"/>, so a program with much to write waits.</summary>
    public StreamReader Output => process.StandardOutput;

    public string ErrorSoFar
    {
        get
        {
            lock (error)
                return error.ToString();
        }
    }

    /// <summary>Waits until standard error holds the text, and fails if the program ends first.</summary>
    public void WaitForError(string text)
    {
        bool hasEnded = false;
        while (!hasEnded && !ErrorSoFar.Contains(text, StringComparison.Ordinal))
            hasEnded = errorReader.Join(millisecondsTimeout: 25);
        Assert.Contains(text, ErrorSoFar);
    }

    /// <param name="name">Such as INT, TERM, STOP or CONT.</param>
    public void Signal(string name)
    {
        using Process kill = Process.Start("/bin/sh", ["-c", $"kill -s {name} {Id}"]);
        Assert.True(kill.WaitForExit(10_000));
    }

    /// <summary>Returns once the program is gone, with its ports and locks.</summary>
    public void Kill()
    {
        if (!process.HasExited)
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void CloseOutput()
    {
        outputClosed = true;
        Output.Close();
    }

    /// <summary>Closes standard input, and waits for the end.</summary>
    public ProgramRun Finish()
    {
        Input.Close();
        string output = outputClosed ? "" : Output.ReadToEnd();
        process.WaitForExit();
        errorReader.Join();
        Assert.False(timedOut, $"The program ran out of time. Standard error:\n{ErrorSoFar}");
        return new ProgramRun(process.ExitCode, output, ErrorSoFar);
    }

    public void Dispose()
    {
        deadline.DisposeAsync().AsTask().Wait();
        Kill();
        errorReader.Join();
        process.Dispose();
    }

    private void TimeOut()
    {
        timedOut = !process.HasExited;
        Kill();
    }

    private void ReadErrors()
    {
        while (process.StandardError.ReadLine() is { } line)
        {
            lock (error)
                error.Append(line).Append('\n');
        }
    }
}
