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

    /// <summary>Starts an empty segment of one column. A missing cell must leave its deviance as it was.</summary>
    public abstract AddRow NewSegment(Series series, int column, SegmenterOptions options);
}
