using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Cli;

/// <summary>
/// Has an idle core compile the reader and the search while the command line is parsed. Kernels are compiled for the processor
/// at their first call, even in a precompiled build.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount > 1 && arguments is ["segment" or "detect", ..])
            new Thread(RunKernels) { IsBackground = true, Name = "warm-up" }.Start();
    }

    private static void RunKernels()
    {
        // The series is long enough for every kernel of the estimate and of the search to be called.
        double[] values = new double[1100];
        for (int row = 0; row < values.Length; row++)
            values[row] = Math.Sin(row * row) + row / 600;
        _ = Segmenter.Segment(Series.FromColumns(values));
        _ = SampleReader.Read(InputSource.FromBytes("table", [.. "chrom,pos,y\n1,1,0.5\n1,2,1\n"u8]), new ReadOptions()).Count();
    }
}
