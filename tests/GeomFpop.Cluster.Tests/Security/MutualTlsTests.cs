using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Pipeline;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Security;

public sealed class MutualTlsTests : IDisposable
{
    private readonly ProcessCluster cluster = new();

    public void Dispose() => cluster.Dispose();

    [Fact]
    public async Task Only_a_valid_certificate_from_the_authority_gets_in_and_the_others_are_told_why()
    {
        MakeCertificates("ours");
        MakeCertificates("theirs");
        MakeExpiredCertificate();
        SiloProcess[] silos = cluster.StartSilos(2, "--certificate", "ours/silo.pem", "--ca", "ours/ca.pem");
        (string[] Options, string Cause)[] strangers =
        [
            ([], "If they use mutual TLS, give --certificate and --ca"),
            (["--certificate", "theirs/client.pem", "--ca", "ours/ca.pem"],
                "Your certificate was not issued by a valid authority"),
            (["--certificate", "theirs/client.pem", "--ca", "theirs/ca.pem"],
                "A silo answered, but its certificate was not issued"),
            (["--certificate", "expired.pem", "--ca", "ours/ca.pem"], "Your certificate expired at"),
        ];
        RunningProgram[] clients = [.. strangers.Select(stranger => Submit(stranger.Options))];
        for (int index = 0; index < clients.Length; index++)
            Assert.Contains(strangers[index].Cause, clients[index].Finish().Expect(ExitCode.Failed).Error);
        Assert.Null(cluster.Latest);

        // The port for silos is guarded as the gateway is, whatever the caller thinks of its own certificate.
        Assert.True(await IsGreetedAsync(silos[0], "ours/client.pem"));
        foreach (string? certificate in (string?[])[null, "theirs/client.pem", "expired.pem"])
            Assert.False(await IsGreetedAsync(silos[0], certificate), certificate);
        silos[0].Program.WaitForError("Refused a peer: its certificate expired");
        silos[0].Program.WaitForError("Refused a peer: its certificate was not issued");
        silos[0].Program.WaitForError("Refused a peer: it showed no certificate (at 127.0.0.1:");
        Assert.Matches(@"PeerRefused.*""address"":""127\.0\.0\.1:\d+""", silos[0].Log);

        RunningProgram member = Submit(["--certificate", "ours/client.pem", "--ca", "ours/ca.pem"]);
        Assert.Equal(cluster.Run("segment", "short.tsv").Output, member.Finish().Expect().Output);
        Assert.Contains("expired at", cluster.StartSilo("--certificate", "expired.pem", "--ca", "ours/ca.pem")
            .Program.Finish().Expect(ExitCode.Usage).Error);
    }

    [Fact]
    public void A_silo_is_sick_while_its_certificate_is_expired_and_takes_up_a_renewed_one_with_an_intermediate()
    {
        MakeCertificates("ours");
        string[] tls = ["--certificate", "renewed.pem", "--ca", "ours/ca.pem"];
        WriteChain("renewed.pem", TimeSpan.FromDays(1));
        SiloProcess silo = cluster.StartSilos(1, tls)[0];
        WriteChain("renewed.pem", TimeSpan.FromSeconds(12));
        silo.Program.WaitForError("its certificate expired");
        Eventually.True(() => SiloProcess.Get(silo.HttpPort, "/readyz").Status == 503);

        cluster.Workspace.Write("renewed.pem", "-----BEGIN half written");
        silo.Program.WaitForError("CertificatesKept");
        WriteChain("renewed.pem", TimeSpan.FromDays(1));
        silo.Program.WaitForError("SiloRecovered");

        Assert.Equal(cluster.Run("segment", "short.tsv").Output, Submit(tls).Finish().Expect().Output);
    }

    [NamespaceFact]
    public void A_user_with_no_home_folder_is_told_to_name_one()
    {
        MakeCertificates("ours");
        RunningProgram client = cluster.Workspace.StartUnder(["unshare", "--map-user=54321", "env", "-u", "HOME"],
            "submit", "short.tsv", "--cluster", "lab", "--certificate", "ours/client.pem", "--ca", "ours/ca.pem");

        Assert.Contains("Set HOME", client.Finish().Expect(ExitCode.Usage).Error);
    }

    private RunningProgram Submit(string[] options) =>
        cluster.Workspace.Start(["submit", "short.tsv", "--cluster", "lab", .. options]);

    /// <summary>A silo sends its preamble to a peer that it accepts, and hangs up on any other.</summary>
    private async Task<bool> IsGreetedAsync(SiloProcess silo, string? certificate)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPEndPoint.Parse(silo.Name), limit.Token);
        using X509Certificate2 expected = X509Certificate2.CreateFromPemFile(cluster.Workspace.PathOf("ours/silo.pem"));
        await using var tls = new SslStream(socket.GetStream());
        try
        {
            await tls.AuthenticateAsClientAsync(new()
            {
                TargetHost = "geomfpop",
                RemoteCertificateValidationCallback = (_, peer, _, _) => expected.Equals(peer),
                LocalCertificateSelectionCallback = (_, _, _, _, _) =>
                    certificate is null ? null! : X509Certificate2.CreateFromPemFile(cluster.Workspace.PathOf(certificate)),
            }, limit.Token);
            return await tls.ReadAsync(new byte[1], limit.Token) > 0;
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return false;
        }
    }

    private void MakeCertificates(string folder)
    {
        string script = Path.Combine(Azurite.Repository, "deploy", "make-certificates.sh");
        using Process make = Process.Start(
            new ProcessStartInfo("timeout", ["60", script, cluster.Workspace.PathOf(folder)]) { RedirectStandardOutput = true })!;
        Assert.Contains("client.pem", make.StandardOutput.ReadToEnd());
    }

    /// <summary>Writes a certificate, the intermediate one that issued it, and its key.</summary>
    private void WriteChain(string file, TimeSpan lifetime)
    {
        using var root = X509Certificate2.CreateFromPemFile(
            cluster.Workspace.PathOf("ours/ca.pem"), cluster.Workspace.PathOf("ours/ca.key"));
        using var middleKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={Guid.NewGuid():N}", middleKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using X509Certificate2 middle = request.Create(root, root.NotBefore, root.NotAfter, [2]);
        using X509Certificate2 own = new CertificateRequest("CN=silo", key, HashAlgorithmName.SHA256).Create(
            middle.SubjectName, X509SignatureGenerator.CreateForECDsa(middleKey),
            root.NotBefore, DateTimeOffset.UtcNow + lifetime, [3]);
        cluster.Workspace.Write(
            file, $"{own.ExportCertificatePem()}\n{middle.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }

    private void MakeExpiredCertificate()
    {
        using var authority = X509Certificate2.CreateFromPemFile(
            cluster.Workspace.PathOf("ours/ca.pem"), cluster.Workspace.PathOf("ours/ca.key"));
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 expired = new CertificateRequest("CN=old", key, HashAlgorithmName.SHA256).Create(
            authority.SubjectName, X509SignatureGenerator.CreateForECDsa(authority.GetECDsaPrivateKey()!),
            DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(-1), [1]);
        cluster.Workspace.Write("expired.pem", $"{expired.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }
}
