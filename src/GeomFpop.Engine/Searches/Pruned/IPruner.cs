namespace GeomFpop.Engine.Searches.Pruned;

/// <summary>Functional pruning: marks the candidates in a <see cref="LiveTable"/> whose living zone has become empty.</summary>
internal interface IPruner
{
    /// <summary>Called once for each newcomer, with the gaps filled in and the dead not yet swept out.</summary>
    void Prune();
}
