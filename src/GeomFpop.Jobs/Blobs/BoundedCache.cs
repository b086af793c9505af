namespace GeomFpop.Jobs.Blobs;

/// <summary>
/// Keeps values up to a total size. It forgets at random, since a job visits its parts in turn, and forgetting the oldest would
/// then always forget the one that is needed next. Any number of threads may share it.
/// </summary>
internal sealed class BoundedCache<TKey, TValue>(long capacity, Func<TValue, long> sizeOf)
    where TKey : notnull
    where TValue : class
{
    private readonly OrderedDictionary<TKey, TValue> values = [];
    private long size;

    public TValue? Find(TKey key)
    {
        lock (values)
            return values.GetValueOrDefault(key);
    }

    /// <summary>Adds or replaces a value. The latest is kept even if it is too large alone.</summary>
    public void Set(TKey key, TValue value)
    {
        lock (values)
        {
            if (values.Remove(key, out TValue? replaced))
                size -= sizeOf(replaced);
            size += sizeOf(value);
            while (size > capacity && values.Count > 0)
            {
                int index = Random.Shared.Next(values.Count);
                size -= sizeOf(values.GetAt(index).Value);
                values.RemoveAt(index);
            }

            values.Add(key, value);
        }
    }
}
