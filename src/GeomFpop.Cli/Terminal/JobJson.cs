using System.Text.Json;
using GeomFpop.Jobs.Records;

namespace GeomFpop.Cli.Terminal;

/// <summary>What <c>status --format json</c> prints. Scripts rely on its names.</summary>
internal static class JobJson
{
    /// <summary>Writes one job. Given its record too, it adds all that is needed to repeat the job.</summary>
    public static void Write(Utf8JsonWriter json, JobStatus status, JobRecord? job)
    {
        json.WriteStartObject();
        json.WriteString("id", status.Id);
        json.WriteString("state", status.StateName);
        json.WriteStartObject("units");
        json.WriteNumber("total", status.Units.Total);
        json.WriteNumber("done", status.Units.Done);
        json.WriteNumber("cached", status.Units.Cached);
        json.WriteNumber("failed", status.Units.Failed);
        json.WriteEndObject();
        json.WriteString("cluster", status.Cluster);
        json.WriteString("started", status.Started);
        json.WriteString("updated", status.Updated);
        json.WriteString("problem", status.Problem);
        json.WriteObjects("silos", status.Silos, silo =>
        {
            json.WriteString("name", silo.Name);
            json.WriteNumber("done", silo.Done);
            json.WriteNumber("running", silo.Running);
        });
        json.WriteStartArray("failures");
        foreach (string message in status.Tally.Messages)
            json.WriteStringValue(message);
        json.WriteEndArray();
        JobSummary? summary = job is null ? status.Summary : JobSummary.Of(job);
        json.WriteString("schedule", summary?.Schedule);
        json.WriteString("input_summary", summary?.Inputs);
        if (job is not null)
            WriteRecord(json, job);
        json.WriteEndObject();
    }

    private static void WriteRecord(Utf8JsonWriter json, JobRecord job)
    {
        json.WriteString("submitted", job.Submitted);
        json.WriteString("kind", job.Kind ?? "analysis");
        json.WriteString("version", job.Program);
        json.WriteNumber("seed", job.Seed);
        json.WritePropertyName("spec");
        json.WriteRawValue(job.Spec);
        json.WriteObjects("inputs", job.Inputs, input =>
        {
            json.WriteString("name", input.Name);
            json.WriteNumber("bytes", input.Length);
            json.WriteString("sha256", input.Hash);
        });
    }
}
