using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Tests.Options;

/// <summary>
/// A stored result is found by the hash of these keys. If the text of a key changes, every stored result is lost. If an option
/// is missing from the keys, <c>submit</c> serves a result that was computed without it.
/// </summary>
public sealed class CacheKeyTests
{
    public static TheoryData<string> OptionNames => [.. OptionTable.Rows.Select(row => row.Name)];

    [Fact]
    public void The_default_keys_are_those_of_the_first_release()
    {
        JobRecord job = JobOf("");

        Assert.Equal("{\"read\":{}}", job.Spec);
        Assert.Equal("reader=2;{}", job.ReadKey);
        Assert.Equal(
            "engine=2;result=1;model=gaussian;sigma=;dispersion=;noise=Mad;clip=False;min-length=1;seed=1;stats=False;only=null",
            job.SolveKey);
        Assert.Equal(["penalty=bic;method=auto"], SettingKeys(job));
    }

    [Fact]
    public void The_keys_with_every_option_are_those_of_the_first_release()
    {
        JobRecord job = JobOf(
            "--penalty 2.5bic,3..5 --method pelt --model gaussian,negbin,poisson --sigma 0.5 --dispersion 4,1e-3,2 " +
            "--noise long-run --outliers clip --min-length 2 --seed 7 --stats --sample s --chromosome c --position p --end e " +
            "--values a,b* --weights width --separately --input-format cnr --sheet 2 --delimiter ; --decimal comma " +
            "--date-order dmy --encoding latin1 --header no --skip 0");

        string read = OneLine("""
            {"input-format":"Cnr","sheet":"2","sample":"s","chromosome":"c","position":"p","end":"e","weights":"width",
            "values":"a,b*","separately":true,"delimiter":"Semicolon","decimal":"Comma","date-order":"Dmy",
            "encoding":"iso-8859-1","header":false,"skip":0}
            """);
        string spec = OneLine($$"""
            {"read":{{read}},"penalty":"2.5bic,3..5","method":"pelt","model":"gaussian,negbin,poisson","sigma":"0.5",
            "dispersion":"4,1e-3,2","noise":"long-run","outliers":"clip","min-length":"2","seed":"7","stats":true}
            """);
        Assert.Equal($"reader=2;{read}", job.ReadKey);
        Assert.Equal(
            "engine=2;result=1;model=gaussian,negbin,poisson;sigma=0.5;dispersion=4,0.001,2;noise=LongRun;clip=True;" +
            "min-length=2;seed=7;stats=True;only=null",
            job.SolveKey);
        Assert.Equal(["penalty=2.5bic;method=pelt", "penalty=3..4;method=pelt", "penalty=4..5;method=pelt"], SettingKeys(job));
        Assert.Equal(spec, job.Spec);
    }

    [Fact]
    public void The_keys_of_changes_joins_and_chosen_series_are_those_of_the_first_release()
    {
        JobRecord job = JobOf("--join --changes 2 --method all");
        var tuning = new Analysis(new() { Only = [new("a", "1"), new("b", null)] });

        Assert.Equal("reader=2;{\"join\":true}", job.ReadKey);
        Assert.Equal(
            [
                "changes=2;method=op", "changes=2;method=pelt", "changes=2;method=bounded", "changes=2;method=fpop?",
                "changes=2;method=geomfpop-r:all/all",
            ],
            SettingKeys(job).Take(5));
        Assert.EndsWith(""";stats=False;only=[{"sample":"a","chromosome":"1"},{"sample":"b"}]""", tuning.SolveKey);
    }

    [Theory]
    [MemberData(nameof(OptionNames))]
    public void Every_solving_and_reading_option_changes_the_keys(string name)
    {
        string example = ExampleOf(name);
        string withoutTheOption = example[..example.LastIndexOf(name, StringComparison.Ordinal)];

        Assert.NotEqual(AllKeys(JobOf(withoutTheOption)), AllKeys(JobOf(example)));
    }

    [Theory]
    [MemberData(nameof(OptionNames))]
    public void Every_option_reaches_a_worker_through_the_stored_spec(string name)
    {
        AnalysisSpec submitted = SpecOf(ExampleOf(name));
        AnalysisSpec stored = JobOf(ExampleOf(name)).ToAnalysis().Spec;

        Assert.Equivalent(submitted.Read, stored.Read, strict: true);
        Assert.Equal(SolvingOptions.Rows.Select(submitted.TextOf), SolvingOptions.Rows.Select(stored.TextOf));
    }

    private static string OneLine(string lines) => lines.ReplaceLineEndings("");

    private static string ExampleOf(string name) => OptionTable.Rows.Single(row => row.Name == name).Example;

    private static IEnumerable<string> SettingKeys(JobRecord job) => job.ToAnalysis().Settings.Select(setting => setting.Key);

    private static string AllKeys(JobRecord job) => string.Join('\n', [job.ReadKey, job.SolveKey, .. SettingKeys(job)]);

    private static JobRecord JobOf(string arguments) =>
        JobRecord.Draft(new Analysis(SpecOf(arguments)), [], DateTimeOffset.UnixEpoch);

    private static AnalysisSpec SpecOf(string arguments)
    {
        var command = new Command("job");
        var options = new AnalysisOptions(OptionTable.Rows);
        options.AddTo(command);
        ParseResult parsed = command.Parse(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Empty(parsed.Errors);
        return options.Bind(parsed);
    }
}
