namespace GeomFpop.Study.Simulation;

/// <summary>
/// The numbers of a row that all a signal's columns share. Each call gives the next row's number. Every kind has its own stream,
/// so each column can draw just those that it needs and still get the same numbers.
/// </summary>
internal sealed class SharedDraws(long seed)
{
    public const string TrialsName = "trials";

    public static readonly string[] CovariateNames = ["x1", "x2"];

    private const int FewestTrials = 10;
    private const int MostTrials = 30;

    // The columns' own streams count up from 0.
    private readonly Draws factor = new(seed, stream: -1);
    private readonly Draws trials = new(seed, stream: -2);
    private readonly Draws[] covariates = [.. CovariateNames.Select((_, index) => new Draws(seed, stream: -3 - index))];

    /// <summary>The noise that makes columns correlated.</summary>
    public double Factor() => factor.Normal();

    public int Trials() => trials.Between(FewestTrials, MostTrials + 1);

    public double Covariate(int index) => covariates[index].Normal();
}
