using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>
/// Turns a run's outcomes into its output, its messages and its exit code. Feed it from one thread, in the order of the
/// output: inputs, then their samples, then each sample's series.
/// </summary>
/// <param name="analysis">What was solved.</param>
/// <param name="inputs">The names of all the run's inputs, in order.</param>
/// <param name="sink">Takes the results. The caller disposes it.</param>
/// <param name="print">Shows one line to the user.</param>
internal sealed class Aggregator(Analysis analysis, IReadOnlyList<string> inputs, ResultSink sink, Action<string> print)
{
    private readonly SampleNames? names = analysis.Read.Join ? null : new SampleNames(inputs);
    private readonly MessageLog log = new(print + sink.Hear);
    private readonly Action<string> tell = print + sink.Hear;
    private Autocorrelation residuals;
    private long solved;
    private long failed;
    private string? lastFailure;

    /// <summary>Takes a note from a reader.</summary>
    public void Note(ReadNote note) => log.Once(note.Kind, UserText.Printable(note.Input), note.Text);

    /// <summary>Takes the whole message of an input or a series that could not be read or computed.</summary>
    public void Fail(string message)
    {
        // What is wrong with a whole sample comes with each of its series, and each of their settings.
        if (message == lastFailure)
            return;
        lastFailure = message;
        failed++;
        tell($"error: {message}");
    }

    /// <summary>Takes one series.</summary>
    /// <param name="input">The index of its input; 0 after a join.</param>
    /// <param name="outcomes">One for each of the analysis' settings, in their order.</param>
    public void Add(int input, IReadOnlyList<Outcome> outcomes)
    {
        outcomes = SweepResults.WithoutBrokenRanges(analysis.Settings, outcomes);
        SeriesResult? any = null;
        foreach (Outcome outcome in outcomes)
        {
            any ??= outcome.Results.Count > 0 ? outcome.Results[0] : null;
            residuals += outcome.Residuals;
            if (outcome.Failure is not null)
                Fail(outcome.Failure);
            foreach (Warning warning in outcome.Warnings)
                log.Once(NoteKind.Warning, warning.Place, warning.Text);
        }

        if (any is null)
            return;
        string name = names?.Of(input, any.Sample) ?? any.Sample;
        if (name != any.Sample)
            log.Once(NoteKind.Note, UserText.Quote(name),
                "another input has a sample of the same name, so the file's name or folder was added.");
        solved++;
        sink.Add(name, outcomes);
    }

    /// <summary>Finishes the output, unless nothing at all was solved.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public int Complete()
    {
        if (solved > 0)
            sink.Complete();
        if (solved > 0 && sink.Warning is { } warning)
            print($"warning: {warning}");
        log.SumUp();
        if (analysis.Spec.Penalty is null && residuals.IsPlain)
        {
            tell("hint: neighbouring residuals are correlated. If that is noise, such as waves, the default penalty finds too "
                + "many changes. Try --preset copy-number, or 'geomfpop tune' with a few labels.");
        }

        if (solved == 0 && failed == 0)
            tell($"error: {(analysis.Spec.Only is null ? "the inputs hold no series" : "no label matches a series")}.");
        else if (solved > 0 && failed > 0)
            print($"warning: {failed:N0} {(failed == 1 ? "error" : "errors")} above; {solved:N0} series solved.");
        return solved == 0 ? ExitCode.Usage : failed > 0 ? ExitCode.Partial : ExitCode.Done;
    }
}
