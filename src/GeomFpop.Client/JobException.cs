namespace GeomFpop.Client;

/// <summary>A request was wrong, or the store or the cluster failed. The message says which, and holds no secret.</summary>
public sealed class JobException : Exception
{
    internal JobException(string message)
        : base(message)
    {
    }
}
