namespace GeomFpop.Jobs.Durable;

/// <summary>Readers and the engine are synchronous and have threads of their own, which may simply wait for the store.</summary>
internal static class Blocking
{
    public static T Await<T>(this Task<T> task) => task.GetAwaiter().GetResult();

    public static void Await(this Task task) => task.GetAwaiter().GetResult();
}
