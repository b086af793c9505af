using System.Globalization;
using GeomFpop.Native.Tables;

namespace GeomFpop.Native;

/// <summary>Does what a host asks for.</summary>
/// <remarks>
/// A call enters at <see cref="Interop.Exports"/>, and becomes a <see cref="Request"/>. <see cref="FrameRun"/> reads and solves
/// the table, and <see cref="ResultTables"/> makes the command's tables of the results.
/// </remarks>
internal static class Tasks
{
    public static Answer Run(Request request, CancellationToken cancellation) => request.Task.Split(' ') switch
    {
        ["solve"] => Solve(request, cancellation),
        ["changes"] => Of(new ResultTables(request.Groups, SavedResults.Read(request, onlyKeys: true)).Changes()),
        ["rows", string first, string count] =>
            Of(RowTable.Of(request, SavedResults.Read(request, onlyKeys: false)[Whole(first)..][..Whole(count)], cancellation)),
        _ => throw new ArgumentException($"There is no task '{request.Task}'."),
    };

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static Answer Of(AnswerTable table) => new(Status.Done, Messages: "") { Tables = [table] };

    private static Answer Solve(Request request, CancellationToken cancellation)
    {
        using var run = new FrameRun(request, cancellation);
        run.Run();
        var tables = new ResultTables(request.Groups, run.Results);
        return new(Status.Done, string.Join('\n', run.Messages.Select(HostWording.Of)))
        {
            Tables = [tables.Summary(), tables.Segments(), tables.Names()],
            Saved = SavedResults.Write(run.Results, request.Groups),
        };
    }
}
