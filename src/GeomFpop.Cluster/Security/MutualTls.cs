using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GeomFpop.Pipeline;
using Orleans.Connections.Security;

namespace GeomFpop.Cluster.Security;

/// <summary>
/// This process's certificate, and the private authority that every peer's must come from. Host names are not checked,
/// since silos come and go under changing addresses. Any peer with a valid certificate from the authority is let in.
/// </summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    public const string PasswordVariable = "GEOMFPOP_CERTIFICATE_PASSWORD";

    /// <summary>Raised with the reason whenever a peer's certificate is turned down.</summary>
    public event Action<string>? Refused;

    /// <summary>Why peers that trust the same authority will turn this process away, if they will.</summary>
    public string? OwnProblem => FindProblem(own, authorities);

    /// <summary>Reads the certificates from their files.</summary>
    /// <param name="certificate">A PEM file with the certificate and its key, or a PKCS #12 file.</param>
    /// <param name="key">The PEM key, if it has a file of its own.</param>
    /// <param name="authority">A PEM file with the authority's certificate and any intermediate ones.</param>
    public static MutualTls Load(string certificate, string? key, string authority)
    {
        X509Certificate2Collection authorities =
            ReadFile("--ca", authority, "a PEM file of certificates", () => LoadAuthorities(authority));
        string expected =
            $"a PEM certificate with its private key (or give --key), or a PKCS #12 file whose password is in {PasswordVariable}";
        X509Certificate2 own = ReadFile("--certificate", certificate, expected, () => LoadOwn(certificate, key));

        // This throws if .NET cannot check certificates here, which would otherwise show only as a failed handshake.
        _ = FindProblem(own, authorities);
        return new(own, authorities);
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "geomfpop";
        options.RemoteCertificateValidation = (peer, _, _) =>
        {
            string? problem = FindProblem(peer, authorities);
            if (problem is not null)
                Refused?.Invoke($"its certificate {problem}");
            return problem is null;
        };
    }

    private static X509Certificate2Collection LoadAuthorities(string path)
    {
        X509Certificate2Collection authorities = [];
        authorities.ImportFromPemFile(path);
        return authorities.Count > 0 ? authorities : throw new CryptographicException();
    }

    private static X509Certificate2 LoadOwn(string certificate, string? key)
    {
        bool isPem = File.ReadAllText(certificate).Contains("-----BEGIN", StringComparison.Ordinal);
        if (!isPem)
        {
            X509Certificate2 loaded = X509CertificateLoader.LoadPkcs12FromFile(
                certificate, Environment.GetEnvironmentVariable(PasswordVariable));
            return loaded.HasPrivateKey ? loaded : throw new CryptographicException();
        }

        // Windows' TLS cannot use a key that came straight from PEM.
        using var pem = X509Certificate2.CreateFromPemFile(certificate, key);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
    }

    /// <summary>Turns a failure to read a file into a message that names its option.</summary>
    private static T ReadFile<T>(string option, string path, string expected, Func<T> read)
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

    /// <returns>Null for a good certificate. Otherwise, words that can follow "the certificate".</returns>
    private static string? FindProblem(X509Certificate2 certificate, X509Certificate2Collection authorities)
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
