using System.Globalization;
using System.Text.RegularExpressions;
using GeomFpop.Pipeline;

namespace GeomFpop.Jobs.Records;

/// <summary>
/// Makes and reads job ids, such as <c>20260131-142501-337-9f3ac2d1</c>. An id is the time in UTC and then a suffix, which
/// jobs that do the same work have in common.
/// </summary>
internal static partial class JobId
{
    public const string Latest = "latest";

    private const int SuffixLength = 8;
    private const string TimeFormat = "yyyyMMdd-HHmmss-fff";

    public static string Create(DateTimeOffset time, string fingerprint) =>
        $"{time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture)}-{fingerprint[..SuffixLength]}";

    public static DateTimeOffset TimeOf(string id) =>
        DateTimeOffset.TryParseExact(id[..^(SuffixLength + 1)], TimeFormat, CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            ? time
            : default;

    public static bool HasSuffixOf(string id, string fingerprint) =>
        id.EndsWith(fingerprint[..SuffixLength], StringComparison.Ordinal);

    /// <summary>Whether a text is the start of an id, or its whole suffix.</summary>
    public static bool IsAbbreviatedBy(string id, string text) =>
        text.Length > 0 && (id.StartsWith(text, StringComparison.Ordinal) || id[^SuffixLength..] == text);

    public static bool IsValid(string id) => Pattern().IsMatch(id);

    public static string Check(string id) => IsValid(id) ? id : throw new UsageException("that is not a job's id.");

    [GeneratedRegex(@"\A[0-9]{8}-[0-9]{6}-[0-9]{3}-[0-9a-f]{8}\z")]
    private static partial Regex Pattern();
}
