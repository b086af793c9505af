namespace GeomFpop.Jobs.Members;

/// <summary>The silos of a cluster, as a folder or a bucket stores them. The fields are those of Orleans' own tables.</summary>
/// <param name="Version">Rises with each change of a silo's row.</param>
/// <param name="Silos">The rows.</param>
internal sealed record Membership(int Version, IReadOnlyList<Member> Silos);

/// <summary>One life of one silo.</summary>
/// <param name="Address">Its address and port, then '@' and a number that differs each time it starts.</param>
/// <param name="Status">The name of Orleans' status.</param>
/// <param name="GatewayPort">Its port for clients.</param>
/// <param name="Host">The name of its machine.</param>
/// <param name="Name">The name that Orleans gave it.</param>
/// <param name="Started">When it started.</param>
/// <param name="Alive">Its last heartbeat when the row was written. Later ones are stored apart.</param>
/// <param name="Votes">The silos that suspect it to be dead.</param>
/// <param name="Tag">Changes whenever the row is written.</param>
internal sealed record Member(
    string Address, string Status, int GatewayPort, string Host, string Name, DateTime Started, DateTime Alive,
    IReadOnlyList<Vote> Votes, string Tag);

internal sealed record Vote(string Voter, DateTime Time);
