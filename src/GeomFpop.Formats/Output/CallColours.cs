namespace GeomFpop.Formats.Output;

/// <summary>The colour of each call as 0xRRGGBB, in BED files and figures alike. Losses are blue and gains red.</summary>
internal static class CallColours
{
    public static IReadOnlyList<(string Call, int Rgb)> All { get; } =
    [
        ("deletion", 0x08306b), ("loss", 0x1f78c8), ("neutral", 0x3c4450), ("loh", 0x009e73), ("gain", 0xe8801a),
        ("amplification", 0xb2182b),
    ];

    public static int Of(string call) => All.First(entry => entry.Call == call).Rgb;
}
