using GeomFpop.Cluster.Tests.Processes;
using Xunit.Abstractions;

[assembly: CollectionBehavior(MaxParallelThreads = 5)]
[assembly: TestCollectionOrderer("GeomFpop.Cluster.Tests.Harness.WaitingTestsFirst", "GeomFpop.Cluster.Tests")]

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>Starts the classes that mostly wait for leases and outages first, so that the others compute meanwhile.</summary>
public sealed class WaitingTestsFirst : ITestCollectionOrderer
{
    private static readonly string[] Waiting =
        [nameof(OutageTests), nameof(SickSiloTests), nameof(SiloDeathTests), nameof(SiloReturnTests), nameof(ScheduleStoryTests)];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) => testCollections
        .OrderByDescending(tests => Waiting.Any(name => tests.DisplayName.EndsWith(name, StringComparison.Ordinal)))
        .ThenBy(tests => tests.DisplayName, StringComparer.Ordinal);
}
