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
    private const int SecondsInADay = 86_400;

    private readonly Option<string> store = TextOption.Create("--store", "STORE",
        "A folder (default .geomfpop), s3://BUCKET/PREFIX, or an Azure Storage connection string or URL. [GEOMFPOP_STORE]");

    private readonly Option<string> timeout = TextOption.Create("--store-timeout", "SECONDS",
        "How long a request to S3 or Azure may go without progress (default 60). [GEOMFPOP_STORE_TIMEOUT]");

    private readonly Option<string> cluster = TextOption.Create("--cluster", "NAME", "");

    private readonly Option<string> certificate = TextOption.Create("--certificate", "FILE",
        "For mutual TLS: a PEM certificate with its key, or a PKCS #12 file. [GEOMFPOP_CERTIFICATE]");

    private readonly Option<string> key = TextOption.Create(
        "--key", "FILE", "The certificate's key, if it has a file of its own. [GEOMFPOP_KEY]");

    private readonly Option<string> authority = TextOption.Create("--ca", "FILE",
        "For mutual TLS: the PEM certificate of the authority that every peer's must come from. [GEOMFPOP_CA]");

    /// <summary>Adds the options, and hides from the help those that the command does not use.</summary>
    /// <param name="command">The command. It gets every option, so that a script can give all commands the same ones.</param>
    /// <param name="clusterHelp">
    /// What <c>--cluster</c> means here; null hides it, for a command that needs only the store.
    /// </param>
    /// <param name="connects">Whether the command talks to silos. If not, the options of TLS are hidden.</param>
    public void AddTo(Command command, string? clusterHelp = null, bool connects = false)
    {
        cluster.Description = $"{clusterHelp} [GEOMFPOP_CLUSTER]";
        cluster.Hidden = clusterHelp is null;
        foreach (Option option in (Option[])[certificate, key, authority])
            option.Hidden = !connects;
        foreach (Option option in (Option[])[store, timeout, cluster, certificate, key, authority])
            command.Add(option);
    }

    public IStore Open(ParseResult parsed)
    {
        string address = TypedOrVariable(parsed, store) ?? StoreAddress.Default;
        int seconds = OptionText.Whole(timeout.Name, TypedOrVariable(parsed, timeout) ?? "60", 1, SecondsInADay);
        return StoreAddress.Open(address, TimeSpan.FromSeconds(seconds), StoreLayout.Flushed);
    }

    /// <summary>The cluster's name, or null if none is given.</summary>
    public string? Cluster(ParseResult parsed) =>
        TypedOrVariable(parsed, cluster) is { } name ? StoreLayout.CheckName(name, "cluster") : null;

    /// <summary>The certificates, or null if no option of TLS is given.</summary>
    public MutualTls? Tls(ParseResult parsed)
    {
        string? certificateFile = TypedOrVariable(parsed, certificate);
        string? keyFile = TypedOrVariable(parsed, key);
        string? authorityFile = TypedOrVariable(parsed, authority);
        if (certificateFile is null && keyFile is null && authorityFile is null)
            return null;
        if (certificateFile is null || authorityFile is null)
            throw new UsageException("mutual TLS needs both --certificate and --ca.");
        return MutualTls.Load(certificateFile, keyFile, authorityFile);
    }

    /// <summary>An option's value as typed or, failing that, from its variable. An empty variable counts as unset.</summary>
    private static string? TypedOrVariable(ParseResult parsed, Option<string> option)
    {
        string? typed = parsed.GetValue(option);

        // An empty value most likely comes from an unset shell variable, and the default would be another store or cluster.
        if (typed is "")
            throw new UsageException($"{option.Name} is empty. Give it a value, or leave it out.");
        if (typed is not null)
            return typed;
        string? variable = Environment.GetEnvironmentVariable(VariableOf(option));
        return string.IsNullOrEmpty(variable) ? null : variable;
    }

    /// <summary>For example, <c>--store-timeout</c> has the variable <c>GEOMFPOP_STORE_TIMEOUT</c>.</summary>
    private static string VariableOf(Option option) =>
        "GEOMFPOP_" + option.Name.TrimStart('-').ToUpperInvariant().Replace('-', '_');
}
