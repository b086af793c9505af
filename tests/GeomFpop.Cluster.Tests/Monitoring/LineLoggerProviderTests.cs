using GeomFpop.Cluster.Monitoring;

namespace GeomFpop.Cluster.Tests.Monitoring;

public sealed class LineLoggerProviderTests
{
    [Theory]
    [InlineData("GET https://a.test/t?sv=1&sig=c2VjcmV0%3D&se=2", "GET https://a.test/t?sv=1&sig=REDACTED&se=2")]
    [InlineData("AccountName=a;AccountKey=c2VjcmV0==;x=y", "AccountName=a;AccountKey=REDACTED;x=y")]
    [InlineData("Refused\n   at A.B()\n--- End of stack trace ---\n   at C.D()\nAgain", "Refused\nAgain")]
    public void Secrets_and_stack_traces_are_taken_out_of_what_libraries_log(string text, string logged) =>
        Assert.Equal(logged, LineLoggerProvider.Redact(text));
}
