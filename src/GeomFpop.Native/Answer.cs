using GeomFpop.Native.Tables;

namespace GeomFpop.Native;

/// <summary>What a call gives its host. c/geomfpop.h describes each part.</summary>
internal sealed record Answer(Status Status, string Messages)
{
    public AnswerTable[] Tables { get; init; } = [];

    public byte[] Saved { get; init; } = [];
}

/// <summary>The header's <c>geomfpop_status</c>.</summary>
internal enum Status
{
    Done = 0,
    Refused = 1,
    OutOfMemory = 2,
    Fault = 3,
}
