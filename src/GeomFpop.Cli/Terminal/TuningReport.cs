using System.Text.Json;
using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Sweeps;
using GeomFpop.Pipeline.Tuning;

namespace GeomFpop.Cli.Terminal;

/// <summary>Writes what <c>tune</c> found.</summary>
internal static class TuningReport
{
    private const int MostSeriesNamed = 5;

    public static void WriteText(Stream stream, TuningResult tuning)
    {
        using StreamWriter text = TableWriter.OpenText(stream);
        LabelErrors errors = tuning.Errors;
        text.WriteLine($"penalty          {tuning.Penalty}");
        text.WriteLine($"best interval    {Short(tuning.From)} to {Short(tuning.To)}");
        text.WriteLine(
            $"labels           {tuning.Labels:N0} in {tuning.Samples:N0} {(tuning.Samples == 1 ? "sample" : "samples")}");
        text.WriteLine($"errors           {errors.Total:N0} ({errors.FalsePositives:N0} false positive, "
            + $"{errors.FalseNegatives:N0} false negative)");
        text.WriteLine(
            $"cross-validated  {(tuning.CrossValidatedErrors is int count ? $"{count:N0}" : "needs labels in two samples")}");

        Penalty Short(double multiple) => Sweep.Rounded(new Penalty(multiple, tuning.Penalty.Unit), digits: 4);
    }

    public static void WriteJson(Stream stream, TuningResult tuning, int unusedLabels)
    {
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            json.WriteString("penalty", tuning.Penalty.ToString());
            json.WriteString("penalty_from", new Penalty(tuning.From, tuning.Penalty.Unit).ToString());
            json.WriteString("penalty_to", new Penalty(tuning.To, tuning.Penalty.Unit).ToString());
            json.WriteNumber("labels", tuning.Labels);
            json.WriteNumber("unused_labels", unusedLabels);
            json.WriteNumber("samples", tuning.Samples);
            json.WriteNumber("errors", tuning.Errors.Total);
            json.WriteNumber("false_positives", tuning.Errors.FalsePositives);
            json.WriteNumber("false_negatives", tuning.Errors.FalseNegatives);
            if (tuning.CrossValidatedErrors is int count)
                json.WriteNumber("cross_validated_errors", count);
            else
                json.WriteNull("cross_validated_errors");
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>The errors over the whole range. Its penalties are multiples of the range's unit.</summary>
    public static void WriteCurve(Stream stream, OutputFormat format, TuningResult tuning)
    {
        using var table = TableWriter.Create(stream, format, ["from", "to", "errors", "false_positives", "false_negatives"]);
        foreach ((double from, double to, LabelErrors errors) in tuning.Curve)
            table.Write(from, to, errors.Total, errors.FalsePositives, errors.FalseNegatives);
        table.Complete();
    }

    /// <summary>What the user should know before trusting the answer.</summary>
    public static IEnumerable<string> Warnings(Tuner tuner, string labelFile)
    {
        if (tuner.Unmatched is { Count: > 0 } unmatched)
            yield return LeftOut(unmatched, "no series that was solved", "Check the names of samples and chromosomes.");
        if (tuner.Outside is { Count: > 0 } outside)
            yield return LeftOut(outside, "no position of the series", "Check that both files use the same unit of position.");
        if (tuner.Result is { } best && (best.From == best.Curve[0].From || best.To == best.Curve[^1].To))
        {
            yield return "warning: the best interval reaches an end of the range, so the labels do not pin the penalty down. "
                + "Widen --penalty, and label regions both with and without changes.";
        }

        string LeftOut(IReadOnlyList<Label> labels, string what, string cure)
        {
            Label[] firstOfEachSeries = [.. labels.DistinctBy(label => label.Series)];
            string places = string.Join(", ", firstOfEachSeries.Take(MostSeriesNamed).Select(Place));
            string others = firstOfEachSeries.Length > MostSeriesNamed ? " and others" : "";
            string match = labels.Count == 1 ? "label matches" : "labels match";
            return $"warning: {UserText.Printable(labelFile)}: {labels.Count:N0} {match} {what}: {places}{others}. {cure}";
        }
    }

    private static string Place(Label label) => $"line {label.Line} (sample {UserText.Quote(label.Series.Sample)}"
        + $"{(label.Series.Chromosome is { } chromosome ? $", chromosome {UserText.Quote(chromosome)}" : "")})";
}
