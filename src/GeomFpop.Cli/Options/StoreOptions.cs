using System.CommandLine;
using GeomFpop.Cluster.Security;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Options;

/// <summary>The options that say which store and which cluster are meant, and how to get in. Each has a variable too.</summary>
internal sealed class StoreOptions
{
    private readonly Option<string> store = TextOption.Create("--store", "STORE",
        "A folder (default .geomfpop), an Azure Storage connection string, or an account's URL. [GEOMFPOP_STORE]");

    private readonly Option<string> timeout = TextOption.Create("--store-timeout", "SECONDS",
        "How long a request to Azure Storage is tried again (default 60). [GEOMFPOP_STORE_TIMEOUT]");

    private readonly Option<string> cluster = TextOption.Create("--cluster", "NAME", "");

    private readonly Option<string> certificate = TextOption.Create("--certificate", "FILE",
        "For mutual TLS: a PEM certificate with its key, or a PKCS #12 file. [GEOMFPOP_CERTIFICATE]");

    private readonly Option<string> key = TextOption.Create(
        "--key", "FILE", "The certificate's key, if it has a file of its own. [GEOMFPOP_KEY]");

    private readonly Option<string> authority = TextOption.Create("--ca", "FILE",
        "For mutual TLS: the PEM certificate of the authority that every peer's must come from. [GEOMFPOP_CA]");

    /// <param name="command">Gets every option, so that a script can give all commands the same ones.</param>
    /// <param name="clusterHelp">
    /// What <c>--cluster</c> means here; null hides it, for a command that needs only the store.
    /// </param>
    /// <param name="connects">Whether the command talks to silos. If not, the options of TLS are hidden.</param>
    public void AddTo(Command command, string? clusterHelp = null, bool connects = false)
    {
        (cluster.Description, cluster.Hidden) = ($"{clusterHelp} [GEOMFPOP_CLUSTER]", clusterHelp is null);
        certificate.Hidden = key.Hidden = authority.Hidden = !connects;
        foreach (Option option in (Option[])[store, timeout, cluster, certificate, key, authority])
            command.Add(option);
    }

    public IStore Open(ParseResult parsed) => StoreAddress.Open(
        Value(parsed, store) ?? StoreAddress.Default,
        TimeSpan.FromSeconds(OptionText.Whole(timeout.Name, Value(parsed, timeout) ?? "60", 1, 86_400)));

    public string? Cluster(ParseResult parsed) =>
        Value(parsed, cluster) is { } name ? StoreLayout.CheckName(name, "cluster") : null;

    public MutualTls? Tls(ParseResult parsed) => (Value(parsed, certificate), Value(parsed, key), Value(parsed, authority)) switch
    {
        (null, null, null) => null,
        (string own, var ownKey, string trusted) => MutualTls.Load(own, ownKey, trusted),
        _ => throw new UsageException("mutual TLS needs both --certificate and --ca."),
    };

    private static string? Value(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        // Most likely a shell variable that was never set. The default would quietly be some other store or cluster.
        "" => throw new UsageException($"{option.Name} is empty. Give it a value, or leave it out."),
        { } typed => typed,
        null => Environment.GetEnvironmentVariable(
            $"GEOMFPOP_{option.Name[2..].ToUpperInvariant().Replace('-', '_')}") is { Length: > 0 } set
            ? set
            : null,
    };
}
