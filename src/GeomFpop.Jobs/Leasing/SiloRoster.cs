namespace GeomFpop.Jobs.Leasing;

/// <summary>What a coordinator knows of the silos that ask it for work: which are there, how large, and how reliable.</summary>
internal sealed class SiloRoster
{
    private const int FailuresUntilBenched = 3;

    private static readonly TimeSpan BenchTime = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, Silo> silos = [];

    public void NoteCheckIn(string name, Offer? offer, TimeSpan now)
    {
        Silo silo = Find(name);
        silo.LastSeen = now;
        silo.Memory = Math.Max(silo.Memory, offer?.Memory ?? 0);
    }

    /// <summary>The most memory that a silo has offered.</summary>
    public long MemoryOf(string name) => Find(name).Memory;

    public void NoteSuccess(string name) => Find(name).FailuresInARow = 0;

    /// <returns>Whether the failure has benched the silo.</returns>
    public bool NoteFailure(string name, TimeSpan now)
    {
        Silo silo = Find(name);
        if (++silo.FailuresInARow < FailuresUntilBenched || silo.BenchedUntil > now)
            return false;
        silo.BenchedUntil = now + BenchTime;
        return true;
    }

    /// <summary>Whether a silo has failed too often to get units for now. It still gets them if no other could.</summary>
    public bool IsBenched(string name, TimeSpan now) => Find(name).BenchedUntil > now && HasFitSilo(except: [], memory: 0, now);

    /// <summary>Whether some silo is asking for work, is not benched, and has offered at least this much memory.</summary>
    public bool HasFitSilo(IReadOnlyList<string> except, long memory, TimeSpan now) => silos.Any(pair =>
        now - pair.Value.LastSeen < UnitBoard.LeaseTime && pair.Value.BenchedUntil <= now && pair.Value.Memory >= memory
        && !except.Contains(pair.Key));

    private Silo Find(string name) => silos.TryGetValue(name, out Silo? silo) ? silo : silos[name] = new();

    private sealed class Silo
    {
        public TimeSpan LastSeen { get; set; } = -UnitBoard.LeaseTime;

        public long Memory { get; set; }

        public int FailuresInARow { get; set; }

        public TimeSpan BenchedUntil { get; set; }
    }
}
