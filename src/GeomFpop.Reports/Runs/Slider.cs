using GeomFpop.Formats.Output;

namespace GeomFpop.Reports.Runs;

/// <summary>One setting on the report's slider: a penalty, a number of changes, or a whole range of penalties.</summary>
/// <param name="Label">The setting as the user typed it.</param>
/// <param name="Unit">The penalty's unit. It is empty for a plain number, and null for a number of changes.</param>
/// <param name="From">The multiple of the unit, or the number of changes. For a range it is the lower end.</param>
/// <param name="To">The upper end of a range. For any other setting it equals <paramref name="From"/>.</param>
internal sealed record SliderStop(string Label, string? Unit, double From, double To)
{
    public bool IsRange() => To > From;
}

/// <summary>A place on the slider.</summary>
/// <param name="Stop">The index of its stop.</param>
/// <param name="At">A number from the stop's lower end to its upper end.</param>
internal sealed record SliderPosition(int Stop, double At);

/// <summary>One segmentation of a series, and where on the slider it is shown.</summary>
/// <param name="Stop">The index of its stop.</param>
/// <param name="Method">The index of the method that found it.</param>
/// <param name="To">The greatest multiple of the stop's unit at which it holds. The next fit of the stop starts there.</param>
/// <param name="Result">The segmentation.</param>
internal sealed record SliderFit(int Stop, int Method, double To, SeriesResult Result);
