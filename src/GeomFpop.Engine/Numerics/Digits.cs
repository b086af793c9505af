using System.Globalization;

namespace GeomFpop.Engine.Numerics;

/// <summary>Rounds numbers that people will read and type again.</summary>
internal static class Digits
{
    public static double Round(double number, int significantDigits) =>
        double.Parse(number.ToString($"G{significantDigits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
