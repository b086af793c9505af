using System.Globalization;

namespace GeomFpop.Engine;

/// <summary>What one change costs: a number, or a multiple of a unit that depends on the series' size.</summary>
/// <remarks>The default value is <see cref="Bic"/>.</remarks>
public readonly record struct Penalty
{
    private static readonly (string Suffix, PenaltyUnit Unit)[] Suffixes =
        [("bic", PenaltyUnit.Bic), ("logn", PenaltyUnit.LogN), ("n", PenaltyUnit.N), ("", PenaltyUnit.Absolute)];

    /// <summary>A multiple of 1 is stored as 0, so that the default value of the type equals <see cref="Bic"/>.</summary>
    private readonly double multiple;

    /// <summary>Makes a penalty of <paramref name="multiple"/> units. The multiple lies between 1e-100 and 1e100.</summary>
    public Penalty(double multiple, PenaltyUnit unit = PenaltyUnit.Absolute)
    {
        if (!IsInRange(multiple))
            throw new ArgumentOutOfRangeException(nameof(multiple), multiple, "A penalty lies between 1e-100 and 1e100.");
        if (!Enum.IsDefined(unit))
            throw new ArgumentOutOfRangeException(nameof(unit));
        this.multiple = multiple == 1 ? 0 : multiple;
        Unit = unit;
    }

    /// <summary>The paper's default: 2 p ln n.</summary>
    public static Penalty Bic => default;

    /// <summary>How many units.</summary>
    public double Multiple => multiple == 0 ? 1 : multiple;

    /// <summary>The unit.</summary>
    public PenaltyUnit Unit { get; }

    /// <summary>A penalty that is the same for every series.</summary>
    public static implicit operator Penalty(double value) => new(value);

    /// <summary>Reads <c>12.5</c>, <c>bic</c>, <c>2.5bic</c>, <c>3logn</c> or <c>0.003n</c>, in any culture.</summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static Penalty Parse(string text) => TryParse(text, out Penalty penalty)
        ? penalty
        : throw new FormatException(
            $"'{text}' is not a penalty. Give a number above 0, or a multiple of a unit: bic, 2.5bic, 3logn or 0.003n.");

    /// <summary>Reads what <see cref="Parse"/> reads, and says whether it could.</summary>
    public static bool TryParse(string? text, out Penalty penalty)
    {
        ReadOnlySpan<char> all = text.AsSpan().Trim();
        foreach ((string suffix, PenaltyUnit unit) in Suffixes)
        {
            if (all.IsEmpty || !all.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
                continue;
            ReadOnlySpan<char> number = all[..^suffix.Length];
            double multiple = 1;
            if ((number.IsEmpty || double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out multiple))
                && IsInRange(multiple))
            {
                penalty = new Penalty(multiple, unit);
                return true;
            }
        }

        penalty = default;
        return false;
    }

    /// <summary>The number that this penalty stands for.</summary>
    /// <param name="rows">The rows that hold a value. Fewer than 2 count as 2.</param>
    /// <param name="columns">The number of columns.</param>
    public double Resolve(int rows, int columns) => Resolve(rows, columns, parameters: columns, leastRowsInBic: 2);

    /// <summary>The same for any models. The parameters are those of one segment, over all its columns.</summary>
    internal double Resolve(int rows, int columns, int parameters, int leastRowsInBic)
    {
        double n = Math.Max(rows, 2);
        return Multiple * Unit switch
        {
            PenaltyUnit.Bic => (columns + parameters) * Math.Log(Math.Max(n, leastRowsInBic)),
            PenaltyUnit.LogN => Math.Log(n),
            PenaltyUnit.N => n,
            _ => 1,
        };
    }

    /// <summary>Text that <see cref="Parse"/> reads back exactly.</summary>
    public override string ToString()
    {
        PenaltyUnit unit = Unit;
        string suffix = Array.Find(Suffixes, entry => entry.Unit == unit).Suffix;
        return Multiple == 1 && suffix.Length > 0 ? suffix : Multiple.ToString(CultureInfo.InvariantCulture) + suffix;
    }

    private static bool IsInRange(double multiple) => multiple is >= 1e-100 and <= 1e100;
}

/// <summary>What a <see cref="Penalty"/> is a multiple of, for p columns and n rows that hold a value.</summary>
public enum PenaltyUnit
{
    /// <summary>(p + parameters) ln n, which is 2 p ln n for models of the mean.</summary>
    Bic,

    /// <summary>1.</summary>
    Absolute,

    /// <summary>ln n.</summary>
    LogN,

    /// <summary>n.</summary>
    N,
}
