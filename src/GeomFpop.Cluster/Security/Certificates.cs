using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster.Security;

/// <summary>One reading of the files of mutual TLS: this process's certificate, and the authorities that it trusts.</summary>
internal sealed class Certificates
{
    private readonly X509Certificate2Collection authorities;
    private readonly X509Certificate2Collection ownChain;

    /// <inheritdoc cref="MutualTls.Load"/>
    /// <exception cref="UsageException">A file cannot be read.</exception>
    public Certificates(string certificate, string? key, string authority)
    {
        authorities = ReadFile("--ca", authority, "a PEM file of certificates", () => LoadPem(authority));
        string expected = "a PEM certificate with its private key (or give --key), "
            + $"or a PKCS #12 file whose password is in {MutualTls.PasswordVariable}";
        (Own, ownChain) = ReadFile("--certificate", certificate, expected, () => LoadOwn(certificate, key));

        // This throws if .NET cannot check certificates here, which would otherwise show only as a failed handshake.
        _ = OwnProblem;
        Offered = SslStreamCertificateContext.Create(Own, [.. ownChain, .. authorities], offline: true);
    }

    public X509Certificate2 Own { get; }

    /// <summary>What peers are sent: the certificate, and any intermediate ones.</summary>
    public SslStreamCertificateContext Offered { get; }

    public string? OwnProblem => FindProblem(Own, ownChain);

    /// <summary>Checks a certificate, and the intermediate ones that came with it, against the authorities.</summary>
    /// <returns>Null for a good certificate. Otherwise, words that can follow "the certificate".</returns>
    public string? FindProblem(X509Certificate2 certificate, X509Certificate2Collection intermediates)
    {
        if (certificate.NotAfter < DateTime.Now)
            return $"expired at {certificate.NotAfter.ToUniversalTime():u}";
        if (certificate.NotBefore > DateTime.Now)
            return $"is not valid before {certificate.NotBefore.ToUniversalTime():u}";
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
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

    private static X509Certificate2Collection LoadPem(string path)
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPemFile(path);
        return certificates.Count > 0 ? certificates : throw new CryptographicException();
    }

    /// <returns>The certificate that has the key, and all those in its file.</returns>
    private static (X509Certificate2, X509Certificate2Collection) LoadOwn(string certificate, string? key)
    {
        bool isPem = File.ReadAllText(certificate).Contains("-----BEGIN", StringComparison.Ordinal);
        if (!isPem)
        {
            X509Certificate2Collection all = X509CertificateLoader.LoadPkcs12CollectionFromFile(
                certificate, Environment.GetEnvironmentVariable(MutualTls.PasswordVariable));
            return (all.FirstOrDefault(loaded => loaded.HasPrivateKey) ?? throw new CryptographicException(), all);
        }

        // Windows' TLS cannot use a key that came straight from PEM.
        using var pem = X509Certificate2.CreateFromPemFile(certificate, key);
        return (X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null), LoadPem(certificate));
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
}
