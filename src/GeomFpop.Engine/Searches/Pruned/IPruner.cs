namespace GeomFpop.Engine.Searches.Pruned;

/// <summary>Functional pruning: marks the candidates in a <see cref="LiveTable"/> whose living zone has become empty.</summary>
internal interface IPruner
{
    /// <summary>Called once for each newcomer, after PELT's test and before the dead are swept out.</summary>
    void Prune();
}
