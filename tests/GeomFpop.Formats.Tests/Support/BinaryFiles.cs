using System.IO.Compression;
using System.Security;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace GeomFpop.Formats.Tests.Support;

/// <summary>Small binary files, written from their formats' specifications.</summary>
internal static class BinaryFiles
{
    public static byte[] Npy(string type, string shape, byte[] data, bool fortran = false, byte version = 1)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': {shape}, }}   \n");
        byte[] length = BitConverter.GetBytes(header.Length)[..(version == 1 ? 2 : 4)];
        return [0x93, .. "NUMPY"u8, version, 0, .. length, .. header, .. data];
    }

    /// <summary>
    /// chr1 has two bedGraph rows and then two variable steps; chr2 has three fixed steps. The index has two levels.
    /// </summary>
    public static byte[] BigWig(bool compressed, bool bigEndian = false, bool indexLoops = false)
    {
        byte[][] sections =
        [
            Fields(0, 0, 30, 0, 0, (byte)1, (byte)0, (short)2, 0, 10, 1.5f, 10, 30, -2f),
            Fields(0, 40, 55, 0, 5, (byte)2, (byte)0, (short)2, 40, 3f, 50, float.NaN),
            Fields(1, 100, 122, 10, 2, (byte)3, (byte)0, (short)3, 7f, 8f, 9f),
        ];
        sections = compressed ? Array.ConvertAll(sections, Zlib) : sections;
        byte[] names = Fields(0x78CA8C91, 2, 4, 8, 2L, 0L, (byte)1, (byte)0, (short)2, "chr1", 0, 1000, "chr2", 1, 1000);
        long data = 64 + names.Length;
        long index = data + 8 + sections.Sum(section => section.Length);
        long at = data + 8;
        List<byte> leaves = [.. Fields((byte)1, (byte)0, (short)sections.Length)];
        foreach (byte[] section in sections)
        {
            leaves.AddRange(Fields(0L, 0L, at, (long)section.Length));
            at += section.Length;
        }

        return
        [
            // These are the header, the tree of names, the sections, and the index's header, root and leaves.
            .. Fields(unchecked((int)0x888FFC26), (short)4, (short)0, 64L, data, index, 0, 0L, 0L, compressed ? 1024 : 0, 0L),
            .. names, .. Fields(3L), .. sections.SelectMany(section => section),
            .. Fields(0x2468ACE0, 256, 3L, 0L, 0L, index, 1024, 0),
            .. Fields((byte)0, (byte)0, (short)1, 0L, 0L, index + 48 + (indexLoops ? 0 : 28)), .. leaves,
        ];

        byte[] Fields(params object[] fields) => [.. fields.SelectMany(field => field switch
        {
            string text => Encoding.ASCII.GetBytes(text),
            byte small => [small],
            short number => Ordered(BitConverter.GetBytes(number)),
            int number => Ordered(BitConverter.GetBytes(number)),
            long number => Ordered(BitConverter.GetBytes(number)),
            _ => Ordered(BitConverter.GetBytes((float)field)),
        })];

        byte[] Ordered(byte[] bytes) => bigEndian ? [.. Enumerable.Reverse(bytes)] : bytes;
    }

    /// <summary>Cells are numbers, dates, nulls or text. Text that starts with # is an error value.</summary>
    public static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        const string Links = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>";
        return Zip(
        [
            ("_rels/.rels",
                $"{Links}<Relationship Id='w' Type='{Kinds}/officeDocument' Target='xl/workbook.xml'/></Relationships>"),
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Kinds}'><sheets>"
                + Each(i => $"<sheet name='{sheets[i].Name}' sheetId='{i + 1}' r:id='s{i}'/>") + "</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", $"{Links}<Relationship Id='y' Type='{Kinds}/styles' Target='styles.xml'/>"
                + Each(i => $"<Relationship Id='s{i}' Type='{Kinds}/worksheet' Target='worksheets/s{i}.xml'/>")
                + "</Relationships>"),
            ("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>"),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/s{i}.xml", $"<worksheet {Main}><sheetData>"
                + string.Concat(sheet.Rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))
                + "</sheetData></worksheet>")),
        ]);

        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(0, sheets.Length).Select(part));

        static string Cell(object? value) => value switch
        {
            null => "<c/>",
            string error when error.StartsWith('#') => $"<c t='e'><v>{error}</v></c>",
            string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            DateTime date => $"<c s='1'><v>{date.ToOADate()}</v></c>",
            _ => $"<c><v>{value}</v></c>",
        };
    }

    public static byte[] Zip((string Name, string Text)[] entries)
    {
        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in entries)
            {
                using Stream entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return file.ToArray();
    }

    /// <summary>Two row groups of a long table, with nulls, and with the index that pandas adds.</summary>
    public static async Task<byte[]> ParquetPanel()
    {
        DataField[] fields =
        [
            new DataField<string>("series"), new DateTimeDataField("date", DateTimeFormat.Date), new DataField<float?>("price"),
            new DataField<decimal>("stock"), new DataField<bool>("open"), new DataField<long>("__index_level_0__"),
        ];
        var file = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new(fields), file))
        {
            for (int day = 2; day >= 1; day--)
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                await group.WriteAsync(fields[0], (string?[])["tin", "#zinc"]);
                await group.WriteAsync<DateTime>(fields[1], new DateTime[] { new(2024, 3, day), new(2024, 3, day) });
                await group.WriteAsync<float>(fields[2], day == 1 ? new float?[] { null, 0.5f } : [1.25f, null]);
                await group.WriteAsync<decimal>(fields[3], new[] { 1.234m * day, 5m });
                await group.WriteAsync<bool>(fields[4], new[] { true, false });
                await group.WriteAsync<long>(fields[5], new long[] { 2 * day, (2 * day) + 1 });
            }
        }

        return file.ToArray();
    }

    private static byte[] Zlib(byte[] bytes)
    {
        var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, CompressionLevel.Fastest))
            zlib.Write(bytes);
        return compressed.ToArray();
    }
}
