using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Schedules;

public sealed class AllowedFoldersTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly AllowedFolders allowed;

    public AllowedFoldersTests()
    {
        foreach (string name in (string[])["data/store/jobs", "data/real", "data-other", "secret/deep"])
            Directory.CreateDirectory(folder[name]);
        File.WriteAllText(folder["secret/key"], "private");
        (string Link, string Target)[] links =
        [
            ("data/to-file", "../secret/key"), ("data/to-folder", "../secret/deep"), ("data/dangling", "../secret/new"),
            ("data/up-from-link", "to-folder/../key"), ("data/to-store", "store/jobs"), ("data/inside", "real"), ("door", "data"),
        ];
        foreach ((string link, string target) in links)
            File.CreateSymbolicLink(folder[link], target);
        allowed = new([folder["door"]], folder["data/store"]);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("secret/key")]
    [InlineData("data/../secret/key")]
    [InlineData("data-other/a")]
    [InlineData("data/to-file")]
    [InlineData("data/to-folder/new/a")]
    [InlineData("data/dangling")]
    [InlineData("data/up-from-link")]
    [InlineData("data/store/jobs/a")]
    [InlineData("data/to-store/a")]
    public void A_path_that_leads_outside_or_into_the_store_is_neither_read_nor_written(string path)
    {
        Assert.Throws<UsageException>(() => allowed.OpenRead(folder[path]));
        Assert.Throws<UsageException>(() => allowed.Prepare(folder[path], file => file.WriteByte(1)));

        Assert.Equal([folder["secret/deep"], folder["secret/key"]],
            Directory.GetFileSystemEntries(folder["secret"], "*", SearchOption.AllDirectories).Order());
        Assert.Equal("private", File.ReadAllText(folder["secret/key"]));
    }

    [Fact]
    public void A_file_is_replaced_whole_or_not_at_all_and_a_killed_silos_draft_is_cleared()
    {
        allowed.Prepare(folder["data/inside/new/a.tsv"], file => file.Write("good"u8)).Commit();
        File.WriteAllText(folder["data/real/new/.a.tsv.geomfpop-left"], "half");

        Assert.Throws<IOException>(() => allowed.Prepare(folder["data/inside/new/a.tsv"], _ => throw new IOException()));

        Assert.Equal("good", File.ReadAllText(Assert.Single(Directory.GetFiles(folder["data/real/new"]))));
        Assert.Throws<UsageException>(() => AllowedFolders.None.OpenRead(folder["data/real/new/a.tsv"]));
    }

    [Theory]
    [InlineData("folder", "blob://jobs/a.tsv", true)]
    [InlineData("folder", "blob://results/jobs/a.tsv", false)]
    [InlineData("s3://lab/store", "blob://lab/store/inputs/a.tsv", true)]
    [InlineData("s3://lab/store", "blob://lab/stored/inputs/a.tsv", false)]
    [InlineData("s3://lab", "blob://lab/runs/a.tsv", true)]
    [InlineData("https://127.0.0.1:1/account?sig=x", "blob://geomfpop/jobs/a.tsv", true)]
    [InlineData("https://127.0.0.1:1/account?sig=x", "blob://geomfpop-grains-lab/a.tsv", true)]
    [InlineData("https://127.0.0.1:1/account?sig=x", "blob://jobs/a.tsv", false)]
    public void No_output_is_written_among_the_stores_own_blobs(string address, string name, bool isRefused)
    {
        IStore store = address.StartsWith(S3Store.Scheme, StringComparison.Ordinal)
            ? Seaweed.Open(address, port: 1)
            : StoreAddress.Open(address, TimeSpan.Zero, []);

        Assert.Equal(isRefused, Record.Exception(() => OutputName.ParseBlob(store, name)) is UsageException);
    }

    [Fact]
    public async Task A_blob_output_does_not_follow_a_link_out_of_a_folder_store()
    {
        File.CreateSymbolicLink(folder["data/store/results"], folder["secret/deep"]);

        await Assert.ThrowsAsync<StoreException>(
            () => new FolderStore(folder["data/store"]).Container("results").ReplaceAsync("a.tsv", _ => { }, default));
        Assert.Empty(Directory.GetFileSystemEntries(folder["secret/deep"]));
    }
}
