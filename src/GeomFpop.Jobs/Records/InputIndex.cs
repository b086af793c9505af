using GeomFpop.Jobs.Blobs;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Records;

/// <summary>
/// Tells from one listing which jobs may use an input, so that a deletion need not read every job's record. Each job has empty
/// blobs whose names hold its id and the first digits of its inputs' hashes.
/// </summary>
internal static class InputIndex
{
    private const int Digits = 6;
    private const int InputsInAName = 32;

    /// <summary>A job that would need more names gets none, like a job of format version 4 or earlier.</summary>
    private const int MaxNames = 128;

    /// <summary>Is called before the job's record is stored, so that a job has either all its names or none.</summary>
    public static async Task AddAsync(IStore store, JobRecord job, CancellationToken token)
    {
        List<string> names = [.. DigitsOf(job.Inputs.Select(input => input.Hash).OfType<string>()).Order(StringComparer.Ordinal)
            .Chunk(InputsInAName).DefaultIfEmpty([]).Select(digits => PrefixOf(job.Id) + string.Concat(digits))];
        if (names.Count <= MaxNames)
            await names.EachAsync(name => store.CreateAsync(name, _ => { }, token));
    }

    /// <summary>The start of the names of a job's blobs.</summary>
    public static string PrefixOf(string job) => $"{StoreLayout.Uses}{JobId.Check(job)}_";

    /// <summary>Picks the jobs that may use any of some inputs. A job that has no names may use anything.</summary>
    public static async Task<List<string>> FindPossibleUsersAsync(
        IStore store, IEnumerable<string> jobs, IEnumerable<string> hashes, CancellationToken token)
    {
        HashSet<string> wanted = [.. DigitsOf(hashes)];
        ILookup<string, string> digitsOfJob = (await store.ListAsync(StoreLayout.Uses, token))
            .Select(blob => blob.Name[StoreLayout.Uses.Length..].Split('_'))
            .ToLookup(name => name[0], name => name[^1]);
        return [.. jobs.Where(job => !digitsOfJob.Contains(job)
            || digitsOfJob[job].SelectMany(digits => digits.Chunk(Digits)).Any(digits => wanted.Contains(new(digits))))];
    }

    private static IEnumerable<string> DigitsOf(IEnumerable<string> hashes) => hashes.Select(hash => hash[..Digits]).Distinct();
}
