using GeomFpop.Formats.Output;

namespace GeomFpop.Reports.Runs;

/// <summary>What the page needs to show more than a sample's means: its lines, parameters and intervals.</summary>
/// <param name="Legend">The words for what is drawn.</param>
/// <param name="Lines">One for each column.</param>
/// <param name="Parameters">What each segment's parameters are.</param>
/// <param name="SlopeUnit">What a slope against time is shown per, as in the output tables.</param>
/// <param name="SigmaFloor">Each column's least sd, or null if no column has one.</param>
/// <param name="Covariates">How many covariates follow the columns in the pack of values.</param>
internal sealed record FitDescription(
    Legend Legend, IReadOnlyList<ColumnLine> Lines, IReadOnlyList<ParameterName> Parameters, SlopeUnit? SlopeUnit,
    double[]? SigmaFloor, int Covariates)
{
    public int SdsOfBand { get; } = ColumnLine.SdsOfBand;
}
