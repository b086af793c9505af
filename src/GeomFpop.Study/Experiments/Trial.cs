using System.Text.Json.Serialization;

namespace GeomFpop.Study.Experiments;

// The records of this file are stored as JSON. Properties and enum values may be added, but never renamed.

/// <summary>What a trial records.</summary>
internal enum Measure
{
    /// <summary>The segmentations of signals with changes.</summary>
    Output,

    /// <summary>The candidates that are kept as the search goes through noise.</summary>
    Candidates,

    /// <summary>The time for ever longer noise, until the limit is passed.</summary>
    TimeByLength,

    /// <summary>The time for one length, with ever more segments.</summary>
    TimeBySegments,
}

/// <summary>One line of a figure. Experiments that show the same line share its trials.</summary>
/// <param name="Measure">What is recorded.</param>
/// <param name="Method">The search, as <c>--method</c> has it.</param>
/// <param name="Columns">The paper's p.</param>
/// <param name="Unchanged">The paper's k: how many of the last columns have no changes.</param>
internal sealed record CurveKey(Measure Measure, string Method, int Columns, int Unchanged = 0)
{
    [JsonIgnore]
    public bool IsTimed => Measure is Measure.TimeByLength or Measure.TimeBySegments;
}

/// <summary>A unit of a study: one curve, on the data of one seed.</summary>
internal sealed record Trial(CurveKey Curve, long Seed)
{
    public override string ToString() => $"{Activity} {Curve.Method} on {Curve.Columns} columns, seed {Seed}";

    private string Activity => Curve.Measure switch
    {
        Measure.Output => "solving with",
        Measure.Candidates => "counting the candidates of",
        _ => "timing",
    };
}

/// <summary>One search or, where candidates are counted, its state after some rows.</summary>
internal sealed record Observation(int Rows, int Segments)
{
    /// <summary>Whether the search passed the time limit, in which case the properties below are null.</summary>
    public bool OverLimit { get; init; }

    public double? Seconds { get; init; }

    public int? Candidates { get; init; }

    public int? Changes { get; init; }

    public double? Cost { get; init; }

    /// <summary>A hash of the change points.</summary>
    public string? Digest { get; init; }
}

/// <summary>What a trial found, and where and when.</summary>
/// <param name="Trial">The trial.</param>
/// <param name="Observations">What it observed, in the order of its series.</param>
/// <param name="Machine">What it ran on.</param>
/// <param name="AtOnce">The most trials that this process was seen running meanwhile, this one included.</param>
/// <param name="Taken">When it ended.</param>
internal sealed record TrialResult(
    Trial Trial, IReadOnlyList<Observation> Observations, TrialMachine Machine, int AtOnce, DateTimeOffset Taken)
{
    /// <summary>
    /// The start of the job's run that measured this trial. A later run has another start, and so marks the trial as cached.
    /// </summary>
    public DateTimeOffset Run { get; init; }
}
