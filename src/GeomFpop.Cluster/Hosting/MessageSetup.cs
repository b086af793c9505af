using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace GeomFpop.Cluster.Hosting;

/// <summary>
/// Says how messages and exceptions travel between silos and clients. Messages are plain records of the Jobs project, which
/// knows nothing of Orleans, so they travel as JSON.
/// </summary>
internal static class MessageSetup
{
    /// <summary>
    /// Orleans sends the name of a type with each value. These are the names that version 0.1.0 sends and expects, so they
    /// stay as they are when a type is renamed or moved. A new message, or an exception that a grain throws, needs a line.
    /// </summary>
    private static readonly Dictionary<Type, string> WireNames = new()
    {
        [typeof(CheckIn)] = "GeomFpop.Jobs.Durable.CheckIn,GeomFpop.Jobs",
        [typeof(Orders)] = "GeomFpop.Jobs.Durable.Orders,GeomFpop.Jobs",
        [typeof(JobStatus)] = "GeomFpop.Jobs.Durable.JobStatus,GeomFpop.Jobs",
        [typeof(StoreException)] = "GeomFpop.Jobs.Durable.StoreException,GeomFpop.Jobs",
        [typeof(DamagedBlobException)] = "GeomFpop.Jobs.Durable.DamagedBlobException,GeomFpop.Jobs",
        [typeof(StoreUnavailableException)] = "GeomFpop.Storage.StoreUnavailableException,GeomFpop.Storage",
        [typeof(UsageException)] = "GeomFpop.Jobs.UsageException,GeomFpop.Jobs",
    };

    public static IServiceCollection AddMessages(this IServiceCollection services)
    {
        services.AddSerializer(serializer => serializer.AddJsonSerializer(
            isSerializable: IsMessage,
            isCopyable: _ => false,
            json => json.Configure(options => options.SerializerOptions = StoredRecords.Json)));
        services.AddSingleton<IGeneralizedCopier, NonCopyingCopier>();
        services.AddSingleton<ITypeConverter, WireNameConverter>();
        services.Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add("GeomFpop"));
        return services;
    }

    private static bool IsMessage(Type type) => WireNames.ContainsKey(type) && !type.IsAssignableTo(typeof(Exception));

    /// <summary>Messages never change, so a call within one silo can pass them without a copy.</summary>
    private sealed class NonCopyingCopier : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsMessage(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }

    /// <summary>Has Orleans write and read <see cref="WireNames"/> in place of the types' own names.</summary>
    private sealed class WireNameConverter : ITypeConverter
    {
        private readonly Dictionary<string, Type> types = WireNames.ToDictionary(pair => pair.Value, pair => pair.Key);

        public bool TryFormat(Type type, out string formatted) => WireNames.TryGetValue(type, out formatted!);

        public bool TryParse(string formatted, out Type type) => types.TryGetValue(formatted, out type!);
    }
}
