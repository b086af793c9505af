using System.Text.Json;
using GeomFpop.Formats;

namespace GeomFpop.Pipeline;

/// <summary>
/// What to solve, apart from the inputs. Each text is spelled as the option of the same name, and null means its default.
/// This is plain data that is stored with a job; <see cref="Analysis"/> checks it and gives it meaning.
/// </summary>
internal sealed record AnalysisSpec
{
    public ReadOptions Read { get; init; } = new();

    /// <summary>One penalty, or a list of penalties, grids and ranges.</summary>
    public string? Penalty { get; init; }

    /// <summary>Numbers of changes, in place of <see cref="Penalty"/>.</summary>
    public string? Changes { get; init; }

    public string? Method { get; init; }

    public string? Model { get; init; }

    public string? Sigma { get; init; }

    public string? Dispersion { get; init; }

    public string? Noise { get; init; }

    public string? Outliers { get; init; }

    public string? MinLength { get; init; }

    public string? Seed { get; init; }

    /// <summary>Whether results carry the engine's time and its last candidates.</summary>
    public bool Stats { get; init; }

    /// <summary>The only series to solve, or null for all. The others still count towards their sample's noise.</summary>
    public IReadOnlyList<SeriesName>? Only { get; init; }

    /// <exception cref="UsageException">The text is no spec, or has a field that this version does not know.</exception>
    public static AnalysisSpec FromJson(string json) => SpecJson.Read(json, SpecJson.Default.AnalysisSpec);

    public string ToJson() => JsonSerializer.Serialize(this, SpecJson.Default.AnalysisSpec);
}

/// <summary>Names a series as the output does. A null chromosome stands for a sample that has none.</summary>
internal sealed record SeriesName(string Sample, string? Chromosome);
