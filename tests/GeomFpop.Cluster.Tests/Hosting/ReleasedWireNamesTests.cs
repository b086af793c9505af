using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Metadata;
using Orleans.Serialization;
using Orleans.Serialization.Invocation;
using Orleans.Serialization.TypeSystem;

namespace GeomFpop.Cluster.Tests.Hosting;

/// <summary>What version 0.1.0 sends, and expects to be sent. If one of these fails, its clients cannot use this build.</summary>
public sealed class ReleasedWireNamesTests : IDisposable
{
    private static readonly Type[] ClusterTypes = typeof(CoordinatorGrain).Assembly.GetTypes();

    private readonly ServiceProvider services = new ServiceCollection().AddMessages().BuildServiceProvider();

    private TypeConverter Names => services.GetRequiredService<TypeConverter>();

    public void Dispose() => services.Dispose();

    [Theory]
    [InlineData(0, typeof(CheckIn))]
    [InlineData(1, typeof(Orders))]
    [InlineData(2, typeof(JobStatus))]
    [InlineData(3, typeof(StoreException))]
    [InlineData(4, typeof(DamagedBlobException))]
    [InlineData(5, typeof(UsageException))]
    public void A_released_message_is_read_and_is_written_as_the_same_bytes(int line, Type type)
    {
        string fixture = Path.Combine(Azurite.Repository, "tests", "GeomFpop.Cluster.Tests", "Fixtures", "messages-1.txt");
        byte[] released = Convert.FromBase64String(File.ReadAllLines(fixture)[line]);
        Serializer serializer = services.GetRequiredService<Serializer>();

        object? message = serializer.Deserialize<object>(released);

        Assert.IsType(type, message);
        Assert.Equal(released, serializer.SerializeToArray(message));
    }

    [Theory]
    [InlineData(typeof(CoordinatorGrain), typeof(ICoordinatorGrain), "coordinator", "start", "check-in", "watch", "cancel")]
    [InlineData(typeof(QueueGrain), typeof(IQueueGrain), "queue", "add", "remove", "watch")]
    [InlineData(typeof(ScheduleGrain), typeof(IScheduleGrain), "schedule", "review")]
    [InlineData(typeof(WorkerGrain), typeof(IWorkerGrain), "worker", "start", "drain")]
    public void A_grain_keeps_its_id_and_those_of_its_interface_and_its_methods(
        Type grain, Type grainInterface, string id, params string[] methods)
    {
        var grainTypes = new GrainTypeResolver([new AttributeGrainTypeProvider(services)], Names);
        var interfaceTypes = new GrainInterfaceTypeResolver([], Names);
        string[] calls =
            [.. ClusterTypes.Where(type => type.IsAssignableTo(typeof(IInvokable))).Select(type => Names.Format(type))];

        Assert.Equal(id, grainTypes.GetGrainType(grain).ToString());
        Assert.Equal(id, interfaceTypes.GetGrainInterfaceType(grainInterface).ToString());
        Assert.All(methods, method => Assert.Contains($"(\"inv\",[GrainRef],[{id}],\"{method}\")", calls));
    }
}
