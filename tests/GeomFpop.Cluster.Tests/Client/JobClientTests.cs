using GeomFpop.Client;
using GeomFpop.Cluster.Tests.Harness;
using JobState = GeomFpop.Client.JobState;

namespace GeomFpop.Cluster.Tests.Client;

public sealed class JobClientTests : IDisposable
{
    private readonly ProcessCluster cluster = new();
    private readonly CancellationTokenSource limit = new(TimeSpan.FromMinutes(3));
    private readonly JobClient client;

    public JobClientTests() => client = new JobClient(PathOf("store"), "lab");

    public void Dispose()
    {
        cluster.Dispose();
        limit.Dispose();
    }

    [Fact]
    public async Task A_program_submits_waits_cancels_and_saves_what_the_command_line_would()
    {
        string input = PathOf("short.tsv");
        string saved = PathOf("saved.tsv");
        Assert.Contains("no silo has joined", await Refusal(() => client.SubmitAsync([input])));
        Assert.Null(cluster.Latest);
        SiloProcess first = cluster.StartSilo().Ready();

        string[] options = ["--penalty", "5,2bic", "--min-length", "3"];
        string id = await client.SubmitAsync([input, PathOf("absent.tsv")], options, limit.Token);
        JobInfo ended = await client.WaitAsync(id, limit.Token);
        Assert.Equal((id, JobState.Partial, ended.Units), (ended.Id, ended.State, ended.UnitsEnded));
        Assert.Contains("absent.tsv", Assert.Single(ended.Errors));
        Assert.Contains(await client.SaveResultsAsync("latest", saved), message => message.Contains("absent.tsv"));
        Assert.Equal(cluster.Run(["segment", input, .. options]).Expect().Output, File.ReadAllText(saved));
        Assert.Contains("is also an input", await Refusal(() => client.SaveResultsAsync(id, input)));
        Assert.Contains("names no format", await Refusal(() => client.SaveResultsAsync(id, PathOf("saved.xlsx"))));
        Assert.Contains("this is a sweep", await Refusal(() => client.SaveResultsAsync(id, PathOf("saved.seg"))));

        // The next silo has other ports.
        first.Program.Signal("TERM");
        first.Program.Finish().Expect();
        cluster.StartSilo().Ready();
        string[] slowOptions = ["--method", "op", "--penalty", "20..200:2000"];
        string slow = await client.SubmitAsync([PathOf("long.tsv")], slowOptions, limit.Token);
        Assert.Equal(JobState.Cancelled, (await client.CancelAsync(slow)).State);
        Assert.Contains("cancelled", await Refusal(() => client.SaveResultsAsync(slow, saved)));
        Assert.Equal(slow, await client.SubmitAsync([PathOf("long.tsv")], slowOptions, limit.Token));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => client.WaitAsync(slow, new CancellationToken(true)));
        Assert.True((await client.GetAsync(slow)).State is JobState.Queued or JobState.Running);
    }

    [Theory]
    [InlineData("Did you mean --penalty?", "--penality", "3")]
    [InlineData("as two strings", "--penalty 3")]
    [InlineData("no option for reading or solving", "--output", "a.tsv")]
    [InlineData("--penalty", "--penalty")]
    [InlineData("--penalty '-1'", "--penalty", "-1")]
    [InlineData("--delimiter", "--delimiter", "colon")]
    public async Task A_wrong_option_is_refused_before_a_silo_is_needed(string message, params string[] options) =>
        Assert.Contains(message, await Refusal(() => client.SubmitAsync([PathOf("short.tsv")], options)));

    [Fact]
    public async Task Other_wrong_requests_are_refused_too()
    {
        Assert.Contains("at least one input", await Refusal(() => client.SubmitAsync([])));
        Assert.Contains("holds no job", await Refusal(() => client.GetAsync("latest")));
        Assert.Contains("both", Assert.Throws<JobException>(() => new JobClient(PathOf("store"), "lab", "own.pem")).Message);
        Assert.DoesNotContain("secret", Assert.Throws<JobException>(() => new JobClient("AccountKey=secret", "lab")).ToString());
    }

    private static async Task<string> Refusal(Func<Task> request) => (await Assert.ThrowsAsync<JobException>(request)).Message;

    private string PathOf(string name) => cluster.Workspace.PathOf(name);
}
