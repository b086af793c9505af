using GeomFpop.Formats.Output;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Figures;

/// <summary>Draws a figure's legend as one row of keys. Each key is a patch of colour with a text.</summary>
internal static class LegendRow
{
    public const float Height = 20;

    private const float PatchWidth = 18;
    private const float PatchHeight = 10;
    private const float GapAfterPatch = 5;
    private const float GapAfterText = 18;

    public static void Draw(Figure figure, Legend legend, float left, float top)
    {
        float middle = top + (PatchHeight / 2) + 2;
        float x = left;
        if (legend.Calls.Length == 0)
            AddKey(legend.Line, ColumnPanel.LineWidth, Colour.Vermilion);
        foreach (string call in legend.Calls)
            AddKey(call, ColumnPanel.LineWidth, new(CallColours.Of(call)));
        if (legend.Calls.Length > 0)
        {
            figure.Marks.Add(new Dots([new(x + (PatchWidth / 2), middle)], ColumnPanel.FocalRadius, Colour.Text));
            AddKey("focal", height: 0, Colour.Text);
        }

        if (legend.Band is not null)
            AddKey(legend.Band, PatchHeight, Colour.Band);
        if (legend.Interval is not null)
            AddKey(legend.Interval, PatchHeight, Colour.Interval);

        void AddKey(string text, float height, Colour colour)
        {
            figure.AddRectangle(x, middle - (height / 2), x + PatchWidth, middle + (height / 2), colour);
            x += PatchWidth + GapAfterPatch;
            figure.AddText(text, x, middle + 4);
            x += Typeface.Width(text) + (legend.Calls.Length == 0 ? GapAfterText : GapAfterPatch);
        }
    }
}
