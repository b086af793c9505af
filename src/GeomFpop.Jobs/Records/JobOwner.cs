using System.ComponentModel;
using System.Diagnostics;

namespace GeomFpop.Jobs.Records;

/// <summary>The process that runs a job on a silo of its own, or that has placed a <see cref="StoreMark"/>.</summary>
/// <param name="Machine">The name of its machine.</param>
/// <param name="Process">Its id on that machine.</param>
/// <param name="Since">When it started. This tells it from a later process that gets the same id.</param>
internal sealed record JobOwner(string Machine, int Process, DateTime Since)
{
    /// <summary>A start time is derived from the machine's uptime, so two readings of it differ a little.</summary>
    private static readonly TimeSpan StartTimeTolerance = TimeSpan.FromSeconds(2);

    public static JobOwner Current
    {
        get
        {
            using var self = System.Diagnostics.Process.GetCurrentProcess();
            return new(Environment.MachineName, self.Id, self.StartTime.ToUniversalTime());
        }
    }

    /// <summary>Whether the process still runs, or null if that cannot be told from here.</summary>
    public bool? IsAlive()
    {
        if (Machine != Environment.MachineName)
            return null;
        try
        {
            using Process process = System.Diagnostics.Process.GetProcessById(Process);
            return (process.StartTime.ToUniversalTime() - Since).Duration() < StartTimeTolerance ? true : null;
        }
        catch (ArgumentException)
        {
            // No process has this id.
            return false;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }
}
