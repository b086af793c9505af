using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Changes;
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
    private readonly MessageLog log = new(print + sink.AddMessage);
    private readonly Hints hints = new();
    private long solvedSeries;
    private long failures;
    private string? lastFailure;

    /// <summary>Takes a note from a reader.</summary>
    public void Note(ReadNote note) => log.PrintOnce(note.Kind, UserText.Printable(note.Input), note.Text);

    /// <summary>Takes the whole message of an input or a series that could not be read or computed.</summary>
    public void Fail(string message)
    {
        // A failure of a whole sample arrives once for each of its series and settings, but is shown only once.
        if (message == lastFailure)
            return;
        lastFailure = message;
        failures++;
        PrintAndReport($"error: {message}");
    }

    /// <summary>Takes one series.</summary>
    /// <param name="input">The index of its input; 0 after a join.</param>
    /// <param name="outcomes">One for each of the analysis' settings, in their order.</param>
    public void Add(int input, IReadOnlyList<Outcome> outcomes)
    {
        outcomes = SweepResults.WithoutBrokenRanges(analysis.Settings, outcomes);
        SeriesResult? firstResult = null;
        foreach (Outcome outcome in outcomes)
        {
            if (outcome.Results.Count > 0)
                firstResult ??= outcome.Results[0];
            hints.Add(outcome.Diagnosis, hasChromosome: firstResult?.Chromosome is not null);
            if (outcome.Failure is not null)
                Fail(outcome.Failure);
            foreach (Warning warning in outcome.Warnings)
                log.PrintOnce(NoteKind.Warning, warning.Place, warning.Text);
        }

        if (firstResult is null)
            return;
        string name = names?.Of(input, firstResult.Sample) ?? firstResult.Sample;
        if (name != firstResult.Sample)
        {
            log.PrintOnce(NoteKind.Note, UserText.Quote(name),
                "another input has a sample of the same name, so the file's name or folder was added.");
        }

        if (firstResult.Choice is { } choice)
            log.PrintChoice(ChangeList.NameOf(firstResult with { Sample = name }), choice, hasOneResult: !analysis.IsSweep);
        solvedSeries++;
        sink.Add(name, outcomes);
    }

    /// <summary>Finishes the output, unless nothing at all was solved.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public int Complete()
    {
        if (solvedSeries > 0)
        {
            sink.Complete();
            if (sink.Warning is { } warning)
                print($"warning: {warning}");
            if (sink.Note is { } note)
                print($"note: {note}");
        }

        log.PrintOmittedCounts();
        if (analysis.Spec.Penalty is null && hints.Text() is { } hint)
            PrintAndReport($"hint: {hint}");

        if (solvedSeries == 0)
        {
            string reason = analysis.Spec.Only is null ? "the inputs hold no series" : "no label matches a series";
            if (failures == 0)
                PrintAndReport($"error: {reason}.");
            return ExitCode.Usage;
        }

        if (failures == 0)
            return ExitCode.Done;
        print($"warning: {failures:N0} {(failures == 1 ? "error" : "errors")} above; {solvedSeries:N0} series solved.");
        return ExitCode.Partial;
    }

    /// <summary>Shows a line to the user, and gives it to the sink, which may put it in a report.</summary>
    private void PrintAndReport(string line)
    {
        print(line);
        sink.AddMessage(line);
    }
}
