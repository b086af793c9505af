namespace GeomFpop.Engine.Modelling;

/// <summary>What some models use of a series besides its values and weights. Each is empty where it is absent.</summary>
internal sealed record SeriesInputs
{
    public static SeriesInputs None { get; } = new();

    public ReadOnlyMemory<double> Positions { get; init; }

    /// <summary>What one unit of the positions is worth, or null if they are not times.</summary>
    public double? MillisecondsPerPosition { get; init; }

    /// <summary>How far each row's local time is ahead of its position. It is empty unless the clocks change.</summary>
    public ReadOnlyMemory<double> ClockOffsets { get; init; }

    public ReadOnlyMemory<double> Trials { get; init; }

    public ReadOnlyMemory<double>[] Covariates { get; init; } = [];

    /// <summary>For each column, its own values from 1, 2 and more rows before.</summary>
    public ReadOnlyMemory<double>[][] Lags { get; init; } = [];

    public bool IsEmpty => Positions.IsEmpty && Trials.IsEmpty && Covariates.Length == 0 && Lags.Length == 0;

    /// <summary>Applies one choice of rows to each input.</summary>
    public SeriesInputs Map(Func<ReadOnlyMemory<double>, ReadOnlyMemory<double>> pickRows) => IsEmpty ? this : this with
    {
        Positions = Positions.IsEmpty ? default : pickRows(Positions),
        ClockOffsets = ClockOffsets.IsEmpty ? default : pickRows(ClockOffsets),
        Trials = Trials.IsEmpty ? default : pickRows(Trials),
        Covariates = Array.ConvertAll(Covariates, pickRows.Invoke),
        Lags = Array.ConvertAll(Lags, lags => Array.ConvertAll(lags, pickRows.Invoke)),
    };
}
