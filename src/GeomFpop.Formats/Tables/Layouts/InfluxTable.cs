namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>
/// InfluxDB's annotated CSV. Its <c>_start</c> and <c>_stop</c> are the range of the query, and one file holds a series for each
/// measurement, field and set of tags.
/// </summary>
internal static class InfluxTable
{
    private static readonly string[] Bookkeeping = ["result", "table", "_start", "_stop"];

    public static bool Matches(TableHead head) => head.Names.Contains("_time") && head.Has("result") && head.Has("table");

    public static FormatLayout Layout(TableHead head)
    {
        int time = head.Find("time");
        int value = Array.IndexOf(head.Names, "_value");
        int[] all = [.. Enumerable.Range(0, head.Width)];
        int[] hidden = Array.FindAll(all, column => head.Keys[column].Length == 0 || Bookkeeping.Contains(head.Names[column]));

        // After a pivot there is no _value: the columns of numbers are then fields, and only the others are tags.
        int[] keys =
        [
            .. all.Except([time, value, .. hidden])
                .Where(column => value >= 0 || head.Cells(column).AreMostly(CellContent.Text))
                .OrderBy(column => head.Names[column] switch { "_measurement" => 0, "_field" => 1, _ => 2 }),
        ];
        return new(InputFormat.Influx)
        {
            Position = time,
            Values = value < 0 ? null : [value],
            Hidden = hidden,
            Sample = keys.Length == 0 ? -1 : head.Width,
            Derived = keys.Length == 0 ? [] : [new("series", keys) { Spell = cells => string.Join(':', cells) }],
        };
    }
}
