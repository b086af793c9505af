namespace GeomFpop.Pipeline;

/// <summary>A request that cannot be carried out as asked. The message is for the user, and says what to change.</summary>
internal sealed class UsageException(string message) : Exception(message);
