namespace GeomFpop.Cluster;

/// <summary>A cluster cannot be joined or reached. The message is for users.</summary>
internal sealed class ClusterException(string message) : Exception(message);
