using System.Net.Security;
using GeomFpop.Pipeline;
using Orleans.Connections.Security;

namespace GeomFpop.Cluster.Security;

/// <summary>
/// This process's certificate, and the private authority that every peer's must come from. Host names are not checked,
/// since silos come and go under changing addresses. Any peer with a valid certificate from the authority is let in.
/// The files are looked at before each use, so renewing them needs no restart.
/// </summary>
internal sealed class MutualTls
{
    public const string PasswordVariable = "GEOMFPOP_CERTIFICATE_PASSWORD";

    /// <summary>Orleans does not say whose certificate is being checked, so each handshake notes its peer here first.</summary>
    private readonly AsyncLocal<Handshake> handshake = new();
    private readonly Lock gate = new();
    private readonly string[] files;
    private readonly Func<Certificates> load;
    private string filesInUse;
    private string? filesLastRefused;
    private Certificates certificates;

    private MutualTls(string[] files, Func<Certificates> load)
    {
        (this.files, this.load) = (files, load);
        filesInUse = DescribeFiles();
        certificates = load();
    }

    /// <summary>Raised with the reason and the peer's address whenever a peer's certificate is turned down.</summary>
    public event Action<string, string>? Refused;

    /// <summary>Raised with the new time of expiry when changed files have been taken into use.</summary>
    public event Action<string>? Renewed;

    /// <summary>Raised with the reason when changed files cannot be used, as when they are half written.</summary>
    public event Action<string>? RenewalFailed;

    /// <summary>Why peers that trust the same authority will turn this process away, if they will.</summary>
    public string? OwnProblem => Latest().OwnProblem;

    /// <summary>Reads the certificates from their files.</summary>
    /// <param name="certificate">A PEM file with the certificate, any intermediate ones and its key, or a PKCS #12 file.</param>
    /// <param name="key">The PEM key, if it has a file of its own.</param>
    /// <param name="authority">A PEM file with the authority's certificate and any intermediate ones.</param>
    public static MutualTls Load(string certificate, string? key, string authority) =>
        new([certificate, key ?? certificate, authority], () => new(certificate, key, authority));

    public void Configure(TlsOptions options)
    {
        // Orleans insists on a certificate here. Each handshake replaces it with the latest.
        options.LocalCertificate = Latest().Own;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsServer = (connection, server) =>
        {
            Handshake begun = handshake.Value = new($"{connection.RemoteEndPoint}");
            connection.ConnectionClosed.Register(() =>
            {
                if (!begun.HasShownCertificate)
                    Refused?.Invoke("it showed no certificate", begun.PeerAddress);
            });
            var ssl = (SslServerAuthenticationOptions)server.SslServerAuthenticationOptions;
            ssl.ServerCertificateSelectionCallback = null;
            (ssl.ServerCertificate, ssl.ServerCertificateContext, ssl.AllowTlsResume) = (null, Latest().Offered, false);
        };
        options.OnAuthenticateAsClient = (connection, client) =>
        {
            handshake.Value = new($"{connection.RemoteEndPoint}");
            var ssl = (SslClientAuthenticationOptions)client.SslClientAuthenticationOptions;
            (ssl.ClientCertificates, ssl.ClientCertificateContext, ssl.AllowTlsResume) = (null, Latest().Offered, false);
            ssl.TargetHost = "geomfpop";
        };
        options.RemoteCertificateValidation = (peer, sent, _) =>
        {
            handshake.Value?.HasShownCertificate = true;
            string? problem = Latest().FindProblem(peer, sent?.ChainPolicy.ExtraStore ?? []);
            if (problem is not null)
                Refused?.Invoke($"its certificate {problem}", handshake.Value?.PeerAddress ?? "");
            return problem is null;
        };
    }

    /// <summary>Follows links, since Kubernetes renews a secret by pointing its link at a new file.</summary>
    private static string Describe(string path)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            return $"{File.GetLastWriteTimeUtc(file.SafeFileHandle).Ticks}-{file.Length}";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            return "";
        }
    }

    private string DescribeFiles() => string.Join(' ', files.Select(Describe));

    private Certificates Latest()
    {
        lock (gate)
        {
            string current = DescribeFiles();
            if (current != filesInUse)
                TryReload(current);
            return certificates;
        }
    }

    /// <summary>Takes the files into use, if they hold a valid certificate. If not, they are tried again next time.</summary>
    private void TryReload(string current)
    {
        try
        {
            Certificates renewed = load();
            if (renewed.OwnProblem is { } problem)
                throw new UsageException($"the certificate {problem}.");
            (certificates, filesInUse) = (renewed, current);
            Renewed?.Invoke($"{renewed.Own.NotAfter.ToUniversalTime():u}");
        }
        catch (UsageException error)
        {
            if (current != filesLastRefused)
                RenewalFailed?.Invoke(error.Message);
            filesLastRefused = current;
        }
    }

    private sealed record Handshake(string PeerAddress)
    {
        public bool HasShownCertificate { get; set; }
    }
}
