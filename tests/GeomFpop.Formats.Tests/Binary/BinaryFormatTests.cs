using System.Runtime.InteropServices;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tests.Support;

namespace GeomFpop.Formats.Tests.Binary;

public class BinaryFormatTests
{
    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void A_bigWig_gives_all_three_kinds_of_section(bool compressed, bool bigEndian)
    {
        Read read = Read.Bytes(BinaryFiles.BigWig(compressed, bigEndian));
        Assert.Equal(
            "f/chr1 @0,10,40,50 ..10,30,45,55 value=1.5,-2,3,NaN | f/chr2 @100,110,120 ..102,112,122 value=7,8,9", read.Dump);
        Assert.Equal(Coordinates.ZeroBased, read.Samples[0].Series[0].Coordinates);
    }

    [Fact]
    public void A_bigWig_whose_index_loops_is_refused() =>
        Assert.Contains("damaged", Read.Refusal(BinaryFiles.BigWig(compressed: true, indexLoops: true)));

    [Fact]
    public void Arrays_of_every_numeric_type_are_read()
    {
        (string Type, byte[] Data, string Values)[] arrays =
        [
            ("<f8", Bytes(0.1, double.NaN), "0.1,NaN"),
            ("<f4", Bytes(0.5f, -2f), "0.5,-2"),
            ("<f2", Bytes((Half)0.5, (Half)3), "0.5,3"),
            ("<i8", Bytes(-1L, 1L << 40), "-1,1099511627776"),
            ("<i4", Bytes(-1, 2), "-1,2"),
            (">i2", [255, 254, 1, 0], "-2,256"),
            ("|i1", [255, 1], "-1,1"),
            ("<u8", Bytes(-1L, 2L), "1.8446744073709552E+19,2"),
            ("<u4", Bytes(-1, 2), "4294967295,2"),
            ("<u2", [255, 255, 1, 0], "65535,1"),
            ("|u1", [255, 1], "255,1"),
            ("|b1", [1, 0], "1,0"),
        ];
        Assert.All(arrays, array =>
            Assert.Equal($"f column 1={array.Values}", Read.Bytes(BinaryFiles.Npy(array.Type, "(2,)", array.Data)).Dump));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void A_matrix_is_read_in_either_order(bool fortran, byte version)
    {
        const int Rows = 40_000;
        int[] numbers = [.. Enumerable.Range(0, 3 * Rows)];
        SampleSeries series = Read.Bytes(Read.Gzip(BinaryFiles.Npy("<i4", $"({Rows}, 3)", Bytes(numbers), fortran, version)))
            .Series;
        for (int k = 0; k < 3; k++)
        {
            Assert.Equal(
                Enumerable.Range(0, Rows).Select(row => (double)(fortran ? (k * Rows) + row : (3 * row) + k)),
                series.Values[k].ToArray());
        }
    }

    [Fact]
    public void An_arrays_columns_take_roles_by_number() => Assert.Equal("f @1,9 column 3=6,3",
        Read.Bytes(BinaryFiles.Npy("|u1", "(2, 3)", [9, 2, 3, 1, 5, 6]), new() { Position = "1", Values = "3" }).Dump);

    [Theory]
    [InlineData("|O", "(1,)", "Python objects")]
    [InlineData("<c8", "(1,)", "'<c8'")]
    [InlineData("<f8", "(1, 1, 1)", "3 dimensions")]
    [InlineData("<f8", "(0,)", "empty")]
    [InlineData("<f8", "(900000000, 1000)", "promises more than the file holds")]
    [InlineData("<f8", "(9223372036854775807, 2)", "promises more than the file holds")]
    [InlineData("<f4", "(1,)", "holds more than its header says")]
    public void Other_arrays_are_refused(string type, string shape, string message) =>
        Assert.Contains(message, Read.Refusal(BinaryFiles.Npy(type, shape, new byte[8])));

    [Fact]
    public void An_infinite_element_is_named() =>
        Assert.Contains(
            "row 2, column 'column 1'", Read.Bytes(BinaryFiles.Npy("<f8", "(2,)", Bytes(1, double.PositiveInfinity))).Failure);

    [Fact]
    public async Task Parquet_is_a_table_with_types() => Assert.Equal(
        "tin @2024-03-01,2024-03-02 price=NaN,1.25 stock=1.234,2.468 | #zinc @2024-03-01,2024-03-02 price=0.5,NaN stock=5,5",
        Read.Bytes(await BinaryFiles.ParquetPanel()).Dump);

    [Theory]
    [InlineData(0xff)]
    [InlineData(0x19)]
    public void Parquet_metadata_that_never_ends_is_refused(byte filler)
    {
        // 0xff continues a number, and 0x19 opens a list in a list.
        byte[] footer = [0xf9, .. Enumerable.Repeat(filler, 1 << 20)];
        Assert.Contains(
            "damaged", Read.Refusal([.. "PAR1"u8, 0x15, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8]));
    }

    [Fact]
    public void A_workbook_gives_its_first_table_or_the_sheet_asked_for()
    {
        byte[] book = BinaryFiles.Workbook(
            ("Cover", [["Exported today"]]),
            ("Sales", [["Report"], ["day", "y"], [null, "kg"], [new DateTime(2024, 2, 1), 1.234],
                [new DateTime(2024, 2, 2), "#N/A"],
                [new DateTime(2024, 2, 3), "2,5"], [new DateTime(2024, 2, 4), 7]]),
            ("ECG", [["sample", "mV"], [0, 0.5], [1, "#DIV/0!"], [2, 1]]));
        Read first = Read.Bytes(book);
        Assert.Equal("f @2024-02-01,2024-02-02,2024-02-03,2024-02-04 y=1.234,NaN,2.5,7", first.Dump);
        Assert.Contains("Sales, ECG. Choose one with --sheet", first.Remarks);
        Assert.Contains("row 3, column 'mV': '#DIV/0!'", Read.Bytes(book, new() { Sheet = "ecg" }).Failure);
        Assert.Equal(first.Dump, Read.Bytes(book, new() { Sheet = "2" }).Dump);
        Assert.Contains("the sheets are: Cover, Sales, ECG", Read.Refusal(book, new() { Sheet = "4" }));
    }

    [Fact]
    public void A_zip_that_is_no_workbook_or_that_claims_too_much_is_refused()
    {
        Assert.Contains("not an .xlsx workbook", Read.Refusal(BinaryFiles.Zip([("a.csv", "1\n")])));
        byte[] book = BinaryFiles.Workbook(("S", [[1]]));

        // This overwrites the last entry's stated length in the archive's directory.
        BitConverter.GetBytes(0xf000_0000).CopyTo(book, book.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24);
        Assert.Contains("unpacks to more than", Read.Refusal(book));
    }

    private static byte[] Bytes<T>(params T[] numbers)
        where T : struct => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
}
