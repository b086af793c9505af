using GeomFpop.Client;
using JobState = GeomFpop.Client.JobState;

namespace GeomFpop.Cluster.Tests;

public sealed class JobClientTests : IDisposable
{
    private readonly ProcessCluster _lab = new();
    private readonly CancellationTokenSource _limit = new(TimeSpan.FromMinutes(3));
    private readonly JobClient _client;

    public JobClientTests() => _client = new JobClient(PathOf("store"), "lab");

    public void Dispose()
    {
        _lab.Dispose();
        _limit.Dispose();
    }

    [Fact]
    public async Task A_program_submits_waits_cancels_and_saves_what_the_command_line_would()
    {
        string input = PathOf("short.tsv"), saved = PathOf("saved.tsv");
        Assert.Contains("no silo has joined", await Refusal(() => _client.SubmitAsync([input])));
        Assert.Null(_lab.Latest);
        SiloProcess first = _lab.StartSilo().Ready();

        string[] options = ["--penalty", "5,2bic", "--min-length", "3"];
        string id = await _client.SubmitAsync([input, PathOf("absent.tsv")], options, _limit.Token);
        JobInfo ended = await _client.WaitAsync(id, _limit.Token);
        Assert.Equal((id, JobState.Partial, ended.Units), (ended.Id, ended.State, ended.UnitsEnded));
        Assert.Contains("absent.tsv", Assert.Single(ended.Errors));
        Assert.Contains(await _client.SaveResultsAsync("latest", saved), message => message.Contains("absent.tsv"));
        Assert.Equal(_lab.Run(["segment", input, .. options]).Expect().Output, File.ReadAllText(saved));
        Assert.Contains("is also an input", await Refusal(() => _client.SaveResultsAsync(id, input)));
        Assert.Contains("names no format", await Refusal(() => _client.SaveResultsAsync(id, PathOf("saved.xlsx"))));
        Assert.Contains("this is a sweep", await Refusal(() => _client.SaveResultsAsync(id, PathOf("saved.seg"))));

        // The next silo has other ports.
        first.Program.Signal("TERM");
        first.Program.Finish().Expect();
        _lab.StartSilo().Ready();
        string[] slowOptions = ["--method", "op", "--penalty", "20..200:2000"];
        string slow = await _client.SubmitAsync([PathOf("long.tsv")], slowOptions, _limit.Token);
        Assert.Equal(JobState.Cancelled, (await _client.CancelAsync(slow)).State);
        Assert.Contains("cancelled", await Refusal(() => _client.SaveResultsAsync(slow, saved)));
        Assert.Equal(slow, await _client.SubmitAsync([PathOf("long.tsv")], slowOptions, _limit.Token));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => _client.WaitAsync(slow, new CancellationToken(true)));
        Assert.True((await _client.GetAsync(slow)).State is JobState.Queued or JobState.Running);
    }

    [Theory]
    [InlineData("Did you mean --penalty?", "--penality", "3")]
    [InlineData("as two strings", "--penalty 3")]
    [InlineData("no option for reading or solving", "--output", "a.tsv")]
    [InlineData("--penalty", "--penalty")]
    [InlineData("--penalty '-1'", "--penalty", "-1")]
    [InlineData("--delimiter", "--delimiter", "colon")]
    public async Task A_wrong_option_is_refused_before_a_silo_is_needed(string message, params string[] options) =>
        Assert.Contains(message, await Refusal(() => _client.SubmitAsync([PathOf("short.tsv")], options)));

    [Fact]
    public async Task Other_wrong_requests_are_refused_too()
    {
        Assert.Contains("at least one input", await Refusal(() => _client.SubmitAsync([])));
        Assert.Contains("holds no job", await Refusal(() => _client.GetAsync("latest")));
        Assert.Contains("both", Assert.Throws<JobException>(() => new JobClient(PathOf("store"), "lab", "own.pem")).Message);
        Assert.DoesNotContain("secret", Assert.Throws<JobException>(() => new JobClient("AccountKey=secret", "lab")).ToString());
    }

    private static async Task<string> Refusal(Func<Task> request) => (await Assert.ThrowsAsync<JobException>(request)).Message;

    private string PathOf(string name) => _lab.Space.PathOf(name);
}
