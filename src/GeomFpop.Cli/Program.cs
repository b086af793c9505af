using System.CommandLine;
using System.CommandLine.Help;
using System.Runtime.InteropServices;
using GeomFpop.Cli.Commands;
using GeomFpop.Cli.Commands.Cluster;
using GeomFpop.Cli.Commands.Completion;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cli.Commands.Simulation;
using GeomFpop.Cli.Commands.Studies;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;

namespace GeomFpop.Cli;

/// <summary>Parses the command line, runs the command, and turns signals and exceptions into exit codes.</summary>
internal static class Program
{
    private const string Interrupted = "interrupted";

    /// <summary>The whole command tree. A command's constructor only declares options, so this loads no Orleans code.</summary>
    internal static RootCommand CreateRoot()
    {
        var root = new RootCommand("Finds the exactly optimal change points of series, one or millions of them.");

        // The help lists the commands in this order.
        root.Add(SegmentCommand.Detect());
        root.Add(SegmentCommand.Segment());
        root.Add(new InspectCommand());
        root.Add(new SubmitCommand());
        root.Add(new StatusCommand());
        root.Add(new ResultsCommand());
        root.Add(new ReportCommand());
        root.Add(new CancelCommand());
        root.Add(new ResumeCommand());
        root.Add(new DeleteCommand());
        root.Add(new PruneCommand());
        root.Add(new TuneCommand());
        root.Add(new ScheduleCommand());
        root.Add(new SiloCommand());
        root.Add(new SilosCommand());
        root.Add(new SimulateCommand());
        root.Add(new StudyCommand());
        root.Add(new CompletionCommand());
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    private static int Main(string[] args)
    {
        WarmUp.Start(args);

        // A file or a column may be called "@name", so there are no response files.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = CreateRoot().Parse(args.Length == 0 ? ["--help"] : args, configuration);
        if (UsageErrors.Find(parsed) is { } problem)
            return Fail(ExitCode.Usage, problem);
        if (parsed.CommandResult.Command is Verb verb && parsed.Action == verb.Action)
            return Run(verb, parsed);

        // The parser answers --help and --version itself.
        return parsed.Invoke();
    }

    private static int Run(Verb verb, ParseResult parsed)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        try
        {
            return verb.RunAsync(parsed, stop.Token).GetAwaiter().GetResult();
        }
        catch (OutputClosedException)
        {
            // The reader, such as `head`, has all that it wants.
            return ExitCode.Done;
        }
        catch (Exception error) when (stop.IsCancellationRequested
            && error is OperationCanceledException or ObjectDisposedException)
        {
            if (!verb.MayBlockOnPipes)
                StandardError.WriteLine(Interrupted);
            return ExitCode.Interrupted;
        }
        catch (OutOfMemoryException)
        {
            return Fail(ExitCode.Failed, "the memory ran out. A sample must fit in it whole: lower --memory or --threads so "
                + "that fewer are held at once, or take larger bins.");
        }
        catch (Exception error) when (error is UsageException or InputException or OutputException)
        {
            return Fail(ExitCode.Usage, error.Message);
        }
        catch (Exception error)
        {
            bool debug = Environment.GetEnvironmentVariable("GEOMFPOP_DEBUG") == "1";
            return Fail(ExitCode.Failed, debug ? error.ToString() : error.Message);
        }

        // The first signal asks the command to stop. A second one ends the process at once.
        void Stop(PosixSignalContext signal)
        {
            bool isFirstSignal = !stop.IsCancellationRequested;
            signal.Cancel = isFirstSignal;
            if (verb.MayBlockOnPipes && isFirstSignal)
            {
                // The command may be stuck on a pipe, so the message and the exit cannot wait for it to return.
                _ = Task.Delay(TimeSpan.FromSeconds(1))
                    .ContinueWith(_ => Environment.Exit(ExitCode.Interrupted), TaskScheduler.Default);
                StandardError.WriteLine(Interrupted);
            }

            _ = stop.CancelAsync();
        }
    }

    private static int Fail(int code, string message)
    {
        StandardError.WriteLine($"error: {message}");
        return code;
    }
}
