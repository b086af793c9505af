using System.Globalization;
using System.Text.RegularExpressions;
using GeomFpop.Pipeline;

namespace GeomFpop.Jobs.Records;

/// <summary>Job ids, such as <c>20260131-142501-337-9f3ac2d1</c>: the UTC time, then a mark that equal work shares.</summary>
internal static partial class JobId
{
    public const string Latest = "latest";

    private const int MarkLength = 8;
    private const string TimeFormat = "yyyyMMdd-HHmmss-fff";

    public static string Create(DateTimeOffset time, string fingerprint) =>
        $"{time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture)}-{fingerprint[..MarkLength]}";

    public static DateTimeOffset TimeOf(string id) =>
        DateTimeOffset.TryParseExact(id[..^(MarkLength + 1)], TimeFormat, CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            ? time
            : default;

    public static bool HasMark(string id, string fingerprint) => id.EndsWith(fingerprint[..MarkLength], StringComparison.Ordinal);

    public static bool IsValid(string id) => Shape().IsMatch(id);

    public static string Check(string id) => IsValid(id) ? id : throw new UsageException("that is not a job's id.");

    [GeneratedRegex(@"\A[0-9]{8}-[0-9]{6}-[0-9]{3}-[0-9a-f]{8}\z")]
    private static partial Regex Shape();
}
