namespace GeomFpop.Pipeline;

/// <summary>The program's exit codes. Scripts rely on them.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The run failed for a reason other than its options or inputs.</summary>
    public const int Failed = 1;

    /// <summary>Bad usage, or nothing could be read and solved.</summary>
    public const int Usage = 2;

    /// <summary>Some inputs or series failed, and the rest were written.</summary>
    public const int Partial = 3;

    public const int Interrupted = 130;
}
