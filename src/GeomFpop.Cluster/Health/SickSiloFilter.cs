using GeomFpop.Cluster.Grains;
using GeomFpop.Storage;
using Orleans.Runtime.Placement;

namespace GeomFpop.Cluster.Health;

/// <summary>
/// Moves coordinators, the queue and schedules off a sick silo. Such a grain gives itself up when a caller that is well reaches
/// it, and the caller's next call activates it on the caller's own silo. If every silo is sick, it stays and keeps its leases.
/// </summary>
internal sealed class SickSiloFilter(SiloContext silo, ILocalSiloDetails self)
    : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    private const string CallerIsSickKey = "geomfpop.sick";

    private static readonly Type[] MovableGrains = [typeof(ICoordinatorGrain), typeof(IQueueGrain), typeof(IScheduleGrain)];

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        if (IsToMovableGrain(context))
        {
            RequestContext.Set(CallerIsSickKey, silo.IsSick);
            if (silo.IsSick)
                RequestContext.Remove(IPlacementDirector.PlacementHintKey);
            else
                RequestContext.Set(IPlacementDirector.PlacementHintKey, self.SiloAddress);
        }

        await context.Invoke();
    }

    public Task Invoke(IIncomingGrainCallContext context)
    {
        if (silo.Health?.Problem is not { } problem || !IsToMovableGrain(context) || RequestContext.Get(CallerIsSickKey) is true)
            return context.Invoke();
        context.TargetContext.Deactivate(new(DeactivationReasonCode.ApplicationRequested, problem));
        throw new StoreUnavailableException(problem);
    }

    private static bool IsToMovableGrain(IGrainCallContext call) => MovableGrains.Contains(call.InterfaceMethod?.DeclaringType);
}
