using GeomFpop.Formats;

namespace GeomFpop.Jobs;

/// <summary>Where the aggregator's results go: a file of segments, a table about the cohort, or a score against labels.</summary>
internal abstract class ResultSink : IDisposable
{
    /// <summary>Opens the output. Call it before the work, so that a file that cannot be made is found early.</summary>
    /// <param name="analysis">What is solved.</param>
    /// <param name="output">What to write.</param>
    /// <param name="standardOutput">Used where <paramref name="output"/> names no file. It stays open.</param>
    public static ResultSink Open(Analysis analysis, OutputSpec output, Stream standardOutput)
    {
        output.Check(analysis);
        return new WrittenResults(analysis, output, standardOutput);
    }

    /// <summary>Takes one series.</summary>
    /// <param name="sample">The name to write, which no other sample of the run has.</param>
    /// <param name="outcomes">One for each of the analysis' settings. At least one has a result.</param>
    public abstract void Add(string sample, IReadOnlyList<Outcome> outcomes);

    /// <summary>After <see cref="Complete"/>: what the user should know before trusting the output.</summary>
    public virtual string? Warning => null;

    /// <summary>Told each note, warning and error about the inputs, as the user sees it.</summary>
    public virtual void Hear(string line)
    {
    }

    /// <summary>Finishes the output. Without this call, no file appears.</summary>
    public abstract void Complete();

    public virtual void Dispose()
    {
    }

    private sealed class WrittenResults : ResultSink
    {
        private readonly Analysis _analysis;
        private readonly OutputFile? _file;
        private readonly Stream _stream;
        private readonly OutputFormat _format;
        private readonly bool _marksPersistence;
        private readonly ResultWriter? _writer;
        private readonly CohortTable? _cohort;
        private readonly CohortGenome? _genome;
        private readonly View _view;

        public WrittenResults(Analysis analysis, OutputSpec output, Stream standardOutput)
        {
            (_analysis, _format, _view) = (analysis, output.Format, output.View);
            _marksPersistence = output.View == View.Segments
                && (analysis.Settings[0].Target is PenaltyRange || analysis.Settings[0].Label != analysis.Settings[^1].Label);
            _file = output.Path is null ? null : OutputFile.Create(output.Path);
            AppDomain.CurrentDomain.ProcessExit += DiscardFile;
            _stream = _file?.Stream ?? standardOutput;
            if (output.View == View.Cohort)
                _cohort = new CohortTable(analysis.Settings);
            else if (output.View is View.GainsAndLosses or View.Breakpoints)
                _genome = new CohortGenome(output.Calls);
            else
                _writer = ResultWriter.Create(_stream, _format, summary: output.View == View.Summary);
        }

        public override string? Warning => _view == View.GainsAndLosses ? _genome!.Warning : null;

        public override void Add(string sample, IReadOnlyList<Outcome> outcomes)
        {
            _cohort?.Add(outcomes);
            _genome?.Add(sample, outcomes[0].Results[0]);
            if (_writer is null)
                return;
            foreach (SeriesResult result in _analysis.IsSweep ? Swept(outcomes) : outcomes[0].Results)
                _writer.Write(result.Sample == sample ? result : result with { Sample = sample });
        }

        public override void Complete()
        {
            _writer?.Complete();
            _cohort?.Write(_stream, _format);
            _genome?.Complete();
            if (_view == View.GainsAndLosses)
                _genome!.WriteGainsAndLosses(_stream, _format);
            else
                _genome?.WriteBreakpoints(_stream, _format);
            _file?.Commit();
        }

        public override void Dispose()
        {
            AppDomain.CurrentDomain.ProcessExit -= DiscardFile;
            _writer?.Dispose();
            _file?.Dispose();
            base.Dispose();
        }

        /// <summary>A signal may end the process while a large table is being written.</summary>
        private void DiscardFile(object? sender, EventArgs arguments) => _file?.Dispose();

        private List<SeriesResult> Swept(IReadOnlyList<Outcome> outcomes)
        {
            List<SeriesResult> results = SweepResults.Combine(_analysis.Settings, outcomes);
            if (_marksPersistence)
                Persistence.Mark(results);
            return results;
        }
    }
}
