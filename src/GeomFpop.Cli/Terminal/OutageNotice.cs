using GeomFpop.Storage;

namespace GeomFpop.Cli.Terminal;

/// <summary>Tells a user who is waiting for a job, once each, that the store has failed and that it answers again.</summary>
internal sealed class OutageNotice
{
    private bool isInOutage;

    public void Report(StoreUnavailableException error)
    {
        if (!isInOutage)
            StandardError.WriteLine($"warning: {error.Message} No job is lost, and this command goes on waiting.");
        isInOutage = true;
    }

    public void End()
    {
        if (isInOutage)
            StandardError.WriteLine("note: the store answers again.");
        isInOutage = false;
    }
}
