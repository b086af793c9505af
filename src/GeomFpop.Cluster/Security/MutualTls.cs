using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GeomFpop.Pipeline;
using Orleans.Connections.Security;

namespace GeomFpop.Cluster.Security;

/// <summary>
/// This process's certificate, and the private authority that every peer's must come from. Host names are not checked,
/// since silos come and go under changing addresses: to hold a valid certificate from the authority is to be a member.
/// </summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    public const string PasswordVariable = "GEOMFPOP_CERTIFICATE_PASSWORD";

    /// <summary>Raised with the reason whenever a peer's certificate is turned down.</summary>
    public event Action<string>? Refused;

    /// <summary>Why peers that trust the same authority will turn this process away, if they will.</summary>
    public string? OwnFault => Fault(own, authorities);

    /// <param name="certificate">A PEM file with the certificate and its key, or a PKCS #12 file.</param>
    /// <param name="key">The PEM key, if it has a file of its own.</param>
    /// <param name="authority">A PEM file with the authority's certificate and any intermediate ones.</param>
    public static MutualTls Load(string certificate, string? key, string authority)
    {
        X509Certificate2Collection authorities = [];
        Read("--ca", authority, "a PEM file of certificates", () =>
        {
            authorities.ImportFromPemFile(authority);
            return authorities.FirstOrDefault() ?? throw new CryptographicException();
        });
        string expected =
            $"a PEM certificate with its private key (or give --key), or a PKCS #12 file whose password is in {PasswordVariable}";
        X509Certificate2 own = Read("--certificate", certificate, expected, () => LoadOwn(certificate, key));

        // If certificates cannot be checked here, that must show now, and not as a handshake that fails.
        _ = Fault(own, authorities);
        return new(own, authorities);
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "geomfpop";
        options.RemoteCertificateValidation = (peer, _, _) =>
        {
            string? fault = Fault(peer, authorities);
            if (fault is not null)
                Refused?.Invoke($"its certificate {fault}");
            return fault is null;
        };
    }

    private static X509Certificate2 LoadOwn(string certificate, string? key)
    {
        if (!File.ReadAllText(certificate).Contains("-----BEGIN", StringComparison.Ordinal))
        {
            X509Certificate2 loaded = X509CertificateLoader.LoadPkcs12FromFile(
                certificate, Environment.GetEnvironmentVariable(PasswordVariable));
            return loaded.HasPrivateKey ? loaded : throw new CryptographicException();
        }

        // Windows' TLS cannot use a key that came straight from PEM.
        using var pem = X509Certificate2.CreateFromPemFile(certificate, key);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
    }

    private static X509Certificate2 Read(string option, string path, string expected, Func<X509Certificate2> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{option}: {error.Message}");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new UsageException($"{option}: '{path}' is not {expected}.");
        }
    }

    private static string? Fault(X509Certificate2 certificate, X509Certificate2Collection authorities)
    {
        if (certificate.NotAfter < DateTime.Now)
            return $"expired at {certificate.NotAfter.ToUniversalTime():u}";
        if (certificate.NotBefore > DateTime.Now)
            return $"is not valid before {certificate.NotBefore.ToUniversalTime():u}";
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        try
        {
            return chain.Build(certificate) ? null : "was not issued by a valid authority in the --ca file";
        }
        catch (InvalidOperationException) when (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("HOME")))
        {
            throw new UsageException(
                ".NET checks certificates only for a user who has a home folder, and this one has none. Set HOME to any folder.");
        }
    }
}
