namespace GeomFpop.Engine.Modelling;

/// <summary>An option that gives some models a fixed number for each column. Where it is empty, the model estimates it.</summary>
/// <param name="Name">The property of <see cref="SegmenterOptions"/>.</param>
/// <param name="Flag">Its name on the command line.</param>
/// <param name="Plural">What messages call its values.</param>
/// <param name="Lowest">The smallest value that is allowed.</param>
/// <param name="Get">Reads the option.</param>
/// <param name="Set">Returns options with one value for each column.</param>
internal sealed record ScaleOption(
    string Name, string Flag, string Plural, double Lowest, Func<SegmenterOptions, IReadOnlyList<double>> Get,
    Func<SegmenterOptions, double[], SegmenterOptions> Set)
{
    public const double Highest = 1e101;

    public static readonly ScaleOption Sigma = new(
        nameof(Sigma), "--sigma", "sigma values", 1e-300,
        options => options.Sigma, (options, values) => options with { Sigma = values });

    public static readonly ScaleOption Dispersion = new(
        nameof(Dispersion), "--dispersion", "dispersion values", 1e-50,
        options => options.Dispersion, (options, values) => options with { Dispersion = values });

    public static readonly ScaleOption SigmaFloor = new(
        nameof(SigmaFloor), "--sigma-floor", "sigma floors", 1e-300,
        options => options.SigmaFloor, (options, values) => options with { SigmaFloor = values });

    public static readonly ScaleOption[] All = [Sigma, Dispersion, SigmaFloor];
}
