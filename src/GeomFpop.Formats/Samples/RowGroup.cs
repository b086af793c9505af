namespace GeomFpop.Formats.Samples;

/// <summary>The rows of one sample on one chromosome, while a <see cref="RowStore"/> gathers them.</summary>
internal sealed class RowGroup(string? chromosome)
{
    /// <summary>In place of a value column's index, this marks an error that fails every column.</summary>
    public const int AllColumns = -1;

    /// <summary>The message about the first bad cell of each value column, in the order they were met.</summary>
    private OrderedDictionary<int, string>? errors;

    public string? Chromosome => chromosome;

    public int Rows { get; set; }

    /// <summary>The store's index of the group's first run in memory, or -1.</summary>
    public int FirstRun { get; set; } = -1;

    public int LastRun { get; set; }

    /// <summary>The offset of the group's latest block in the store's spool, or -1.</summary>
    public long LastBlock { get; set; } = -1;

    public bool HasError(int valueIndex) => errors is not null && errors.ContainsKey(valueIndex);

    /// <summary>Records an error, unless the column has one already.</summary>
    public void AddError(int valueIndex, string message)
    {
        errors ??= [];
        errors.TryAdd(valueIndex, message);
    }

    /// <summary>The first error that fails any of these value columns, or null.</summary>
    public string? FirstError(int[] valueIndexes)
    {
        if (errors is null)
            return null;
        foreach ((int valueIndex, string message) in errors)
        {
            if (valueIndex == AllColumns || valueIndexes.Contains(valueIndex))
                return message;
        }

        return null;
    }
}
