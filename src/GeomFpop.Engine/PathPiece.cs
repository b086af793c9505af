namespace GeomFpop.Engine;

/// <summary>A segmentation, and the penalties between which it is optimal.</summary>
public sealed class PathPiece
{
    internal PathPiece(double from, double to, Segmentation segmentation)
    {
        From = from;
        To = to;
        Segmentation = segmentation;
    }

    /// <summary>The lowest penalty of the piece.</summary>
    public double From { get; }

    /// <summary>The highest penalty of the piece, where the next one starts.</summary>
    public double To { get; }

    /// <summary>The optimum. Its penalty is the geometric middle of the piece.</summary>
    public Segmentation Segmentation { get; }
}
