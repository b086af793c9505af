namespace GeomFpop.Engine.Tests.Models;

/// <summary>Adds one row of the series to a segment, and returns the segment's deviance with that row.</summary>
internal delegate double AddRow(int row, double weight);

/// <summary>A model's cost, computed from the rows by code that shares nothing with the engine.</summary>
/// <remarks>Each model of the catalogue needs one subclass in this folder. The exactness tests find it by themselves.</remarks>
internal abstract class ModelReference
{
    private static readonly ModelReference[] All =
    [
        .. typeof(ModelReference).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(ModelReference)) && !type.IsAbstract)
            .Select(type => (ModelReference)Activator.CreateInstance(type)!),
    ];

    public abstract Model Kind { get; }

    public static ModelReference Of(Model kind) => Array.Find(All, reference => reference.Kind == kind)
        ?? throw new InvalidOperationException($"The model {kind} has no reference. Add a {nameof(ModelReference)} for it.");

    /// <summary>Whether a row has a value in the column, and all else that the model needs of it.</summary>
    public virtual bool IsPresent(Series series, int column, SegmenterOptions options, int row) =>
        !double.IsNaN(series.Column(column).Span[row]);

    /// <summary>Starts an empty segment of one column. It is given only the rows that are present.</summary>
    public abstract AddRow NewSegment(Series series, int column, SegmenterOptions options);

    protected static double WeightOf(Series series, int row) => series.Weights.IsEmpty ? 1 : series.Weights.Span[row];

    /// <summary>ln(1 + x), also for a tiny x.</summary>
    protected static double LogOnePlus(double x) => x < 1e-4 ? x * (1 - x * (0.5 - x / 3)) : Math.Log(1 + x);
}
