using System.Runtime.InteropServices;
using GeomFpop.Formats.Frames;
using GeomFpop.Native.Interop;

namespace GeomFpop.Native.Tests;

public class CallTests
{
    private static readonly double[] AwkwardCells =
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, -1e300, double.Epsilon, -1, 0, 0.5, 1e15];

    private static readonly string[] Headers = ["y", "y", "", "a,b", "sample", "chrom", "position", "time", "end", "baf", "log2"];

    private static readonly string[] Options =
    [
        "model poisson", "model negbin", "model meanvar", "model covariance", "model trend", "model robust", "model binomial",
        "model exponential", "model auto", "model regression lags 1", "model regression covariates 1", "penalty 1..100",
        "penalty 1,2", "changes 2", "min_length 3", "min_length 2h", "period 4", "period auto", "max_gap 2", "max_gap 1d",
        "confidence 0.9", "min_change 5%", "call true", "preset copy-number", "by 1", "by 1 by 2", "weights 1", "position 1",
        "end 2", "values 1", "separately true", "missing Inf", "order file", "outliers despike", "sigma 1", "method pelt",
    ];

    [Fact]
    public void Any_table_under_any_options_is_solved_or_refused_and_is_never_written_to()
    {
        int solved = 0;
        for (int seed = 0; seed < 20_000; seed++)
        {
            var random = new Random(seed);
            int rows = random.Next(40);
            FrameColumn[] columns = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => RandomColumn(random, rows))];
            string verb = seed % 5 == 0 ? "detect" : "segment";
            string[] options = [.. random.GetItems(Options, random.Next(4)).SelectMany(option => option.Split(' '))];
            double[][] before = Array.ConvertAll(columns, column => column.Cells.ToArray());
            (Status status, string messages, byte[] saved) = AnswerOf(() => new(["solve", verb, .. options], columns, []));
            string trial = $"Seed {seed}, {verb} {string.Join(' ', options)}";
            Assert.True(status is Status.Done or Status.Refused, $"{trial}: {messages}");
            solved += status == Status.Done ? 1 : 0;
            foreach (string task in status == Status.Done ? ["changes", "rows 0 1"] : Array.Empty<string>())
            {
                (status, messages, _) = AnswerOf(() => new([task, verb, .. options], columns, saved));
                Assert.True(status == Status.Done, $"{trial}, {task}: {messages}");
            }

            Assert.Equal(before, columns.Select(column => column.Cells.ToArray()));
        }

        Assert.InRange(solved, 2_000, 18_000);
    }

    [Fact]
    public void An_exception_that_nothing_expects_becomes_an_answer()
    {
        (Status status, string messages, _) = AnswerOf(() => throw new InvalidOperationException("It broke."));
        Assert.Equal(Status.Fault, status);
        Assert.EndsWith("InvalidOperationException: It broke.", messages);
        Assert.Equal(Status.OutOfMemory, AnswerOf(() => throw new InsufficientMemoryException()).Status);
    }

    [Fact]
    public unsafe void Ending_a_call_stops_a_search_that_would_take_hours()
    {
        var random = new Random(1);
        FrameColumn column =
            new("y", FrameKind.Number, Enumerable.Range(0, 3_000_000).Select(_ => random.NextDouble()).ToArray());
        using (var call = new Call())
        {
            call.Start(() => new Request(["solve", "segment", "method", "op"], [column], []));
            Assert.True(call.Wait(milliseconds: 200) is null);
        }

        Assert.True(SpinWait.SpinUntil(() => Call.Stopping == 0, TimeSpan.FromMinutes(1)));
    }

    private static FrameColumn RandomColumn(Random random, int rows)
    {
        string name = OneOf(Headers);
        FrameKind kind = random.Next(3) == 0 ? OneOf(Enum.GetValues<FrameKind>()) : FrameKind.Number;
        double awkwardShare = OneOf(0, 0, 0.05, 0.3);
        int rise = OneOf(0, 0, 3);
        if (kind == FrameKind.Text)
        {
            return new(name, kind, Cells(_ => OneOf(0, 1, 2, double.NaN)))
            {
                Labels = OneOf<string[]>(["1", "2.5", "3"], ["chr1", "", "2020-01-01"]),
            };
        }

        return new(name, kind,
            Cells(row => random.NextDouble() < awkwardShare ? OneOf(AwkwardCells) : random.Next(3) + rise * row))
        {
            Offsets = kind == FrameKind.Zoned ? Cells(_ => OneOf(0, 36e5)) : default,
        };

        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        double[] Cells(Func<int, double> cellOf) => [.. Enumerable.Range(0, rows).Select(cellOf)];
    }

    private static unsafe (Status Status, string Messages, byte[] Saved) AnswerOf(Func<Request> read)
    {
        using var call = new Call();
        call.Start(read);
        CAnswer* answer = call.Wait(milliseconds: 60_000);
        Assert.True(answer is not null);
        byte[] saved = new Span<byte>(answer->Saved, (int)answer->SavedBytes).ToArray();
        return ((Status)answer->Status, Marshal.PtrToStringUTF8((nint)answer->Messages)!, saved);
    }
}
