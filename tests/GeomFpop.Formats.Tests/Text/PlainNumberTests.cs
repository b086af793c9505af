using System.Globalization;
using System.Text;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tests.Text;

public class PlainNumberTests
{
    [Fact]
    public void Every_number_is_rounded_as_the_runtime_rounds_it()
    {
        var random = new Random(1);
        for (int i = 0; i < 300_000; i++)
        {
            string text = (i % 4) switch
            {
                0 => $"{BitConverter.Int64BitsToDouble(random.NextInt64(0x7ff0000000000000))}",
                1 => $"{(random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 9))}",
                2 => $"-{Digits(random.Next(12))}.{Digits(random.Next(1, 14))}",
                _ => $"{Digits(random.Next(1, 22))}e{random.Next(-30, 30)}",
            };
            Assert.True(PlainNumber.TryParse(Encoding.ASCII.GetBytes(text), (byte)'.', out double value), text);
            double expected = double.Parse(text, CultureInfo.InvariantCulture);
            Assert.True(BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(value), text);
        }

        string Digits(int count) => random.GetString("0123456789", count);
    }

    [Theory]
    [InlineData("9007199254740993")]
    [InlineData("900719925474099.25")]
    [InlineData("4503599627370496.5")]
    [InlineData("4503599627370497.5")]
    [InlineData("9999999999999999999")]
    [InlineData("0.000000000000000000000000000001")]
    [InlineData("4.9e-324")]
    [InlineData("5.")]
    public void Halfway_and_extreme_cases_are_exact(string text)
    {
        Assert.True(PlainNumber.TryParse(Encoding.ASCII.GetBytes(text), (byte)'.', out double value));
        Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
    }

    [Fact]
    public void What_is_no_number_is_refused() => Assert.All(
        ["", "-", ".", "1e", "1e+", "--1", "+-1", "1.2.3", "0x10", "1 2", "12,34", "1,2345", "0,123", "1e999", "(-1)", "-1-",
            "()", "１"],
        text => Assert.False(FormattedNumber.TryParse(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out _), text));
}
