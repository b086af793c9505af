namespace GeomFpop.Reports.Figures;

/// <summary>A colour as 0xRRGGBB. The named hues are Okabe and Ito's, which colour-blind readers can tell apart.</summary>
internal readonly record struct Colour(int Rgb, float Opacity = 1)
{
    public static Colour White => new(0xffffff);

    public static Colour Text => new(0x1b2430);

    public static Colour Grid => new(0xdde2e8);

    public static Colour Shade => new(0xf1f3f6);

    public static Colour Grey => new(0x8894a3);

    public static Colour Blue => new(0x0072b2);

    public static Colour Vermilion => new(0xd55e00);

    public static Colour Green => new(0x009e73);

    public static Colour Orange => new(0xe69f00);

    public static Colour Purple => new(0xcc79a7);

    public static Colour Band => Vermilion with { Opacity = 0.16f };

    public static Colour Interval => Green with { Opacity = 0.3f };
}
