namespace GeomFpop.Engine.Searches.Pruned;

/// <summary>Functional pruning: marks the candidates in a <see cref="LiveTable"/> whose living zone has become empty.</summary>
internal interface IPruner
{
    /// <summary>Runs once for each newcomer, after PELT's test and before the dead candidates are removed.</summary>
    void Prune();
}
