namespace GeomFpop.Cli.Terminal;

/// <summary>Shows messages, and below them one status line that is redrawn in place. It is safe on any thread.</summary>
internal static class StandardError
{
    private const string EraseLine = "\r\e[K";

    private static readonly Lock Gate = new();
    private static bool statusShown;
    private static bool outputMidLine;

    public static bool IsTerminal => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static void WriteLine(string message)
    {
        // Messages quote users' files, whose control characters must not drive the terminal.
        string text = string.Concat(message.Select(c => char.IsControl(c) && c is not ('\n' or '\t') ? '\uFFFD' : c));
        lock (Gate)
        {
            ClearStatus();
            Console.Error.WriteLine(text);
        }
    }

    public static void ShowStatus(string text)
    {
        lock (Gate)
        {
            if (outputMidLine)
                return;
            Console.Error.Write(EraseLine + text);
            statusShown = true;
        }
    }

    public static void ClearStatus()
    {
        lock (Gate)
        {
            if (statusShown)
                Console.Error.Write(EraseLine);
            statusShown = false;
        }
    }

    /// <summary>Writes results to the terminal that the status line is on, without the two running into each other.</summary>
    public static void WriteAroundStatus(Stream terminal, ReadOnlySpan<byte> bytes)
    {
        lock (Gate)
        {
            ClearStatus();
            terminal.Write(bytes);
            if (!bytes.IsEmpty)
                outputMidLine = bytes[^1] != '\n';
        }
    }
}
