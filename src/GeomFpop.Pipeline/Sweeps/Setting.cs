using GeomFpop.Engine;

namespace GeomFpop.Pipeline.Sweeps;

/// <summary>The least work that is solved and stored by itself for a series: one target under one method.</summary>
/// <param name="Target">What decides the number of changes.</param>
/// <param name="Method">The search.</param>
/// <param name="Label">The target as output shows it. The pieces of a range all bear the whole range's label.</param>
internal sealed record Setting(Target Target, Method Method, string Label)
{
    /// <summary>Whether this is a later piece of the range that the setting before it belongs to.</summary>
    public bool ContinuesRange { get; init; }

    /// <summary>Whether the method came from <c>all</c>, and so is left out where it does not apply.</summary>
    public bool WhereItApplies { get; init; }

    /// <summary>The models and lags that it is solved under. They are here for the estimates of time and memory.</summary>
    public required SegmenterOptions Options { get; init; }

    /// <summary>The setting's cache key. It does not depend on the other settings, so a wider sweep can reuse it.</summary>
    public string Key => $"{Target.Key};method={Method}{(WhereItApplies ? "?" : "")}";

    /// <summary>Whether the two differ in nothing that the estimates of time and memory read.</summary>
    public bool CostsAs(Setting other) => Target is OnePenalty && other.Target is OnePenalty && Method == other.Method;
}

/// <summary>What decides the number of changes.</summary>
internal abstract record Target
{
    /// <summary>The target's part of <see cref="Setting.Key"/>.</summary>
    public abstract string Key { get; }
}

/// <summary>The segmentation that is optimal at one penalty.</summary>
internal sealed record OnePenalty(Penalty Penalty) : Target
{
    public override string Key => $"penalty={Penalty}";
}

/// <summary>Every segmentation that is optimal somewhere between two penalties.</summary>
internal sealed record PenaltyRange(Penalty From, Penalty To) : Target
{
    public override string Key => $"penalty={From}..{To}";
}

/// <summary>The best segmentation with exactly this many changes.</summary>
internal sealed record FixedChanges(int Count) : Target
{
    public override string Key => $"changes={Count}";
}
