using System.Numerics;
using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>The fast Fourier transform, as far as a periodogram needs it.</summary>
internal static class Fourier
{
    /// <summary>
    /// The squared size of each frequency below the highest. The length must be a power of two, and at least 8.
    /// </summary>
    /// <remarks>The even and the odd values are transformed together, as the two parts of half as many complex numbers.</remarks>
    [MethodImpl(Hot.Loop)]
    public static double[] Power(ReadOnlySpan<double> values)
    {
        int half = values.Length / 2;
        (double[] cosines, double[] sines) = Rotations(values.Length);
        double[] real = HugePages.Allocate<double>(half), imaginary = HugePages.Allocate<double>(half);
        for (int i = 0; i < half; i++)
        {
            real[i] = values[2 * i];
            imaginary[i] = values[2 * i + 1];
        }

        Transform(real, imaginary, cosines, sines);
        int[] places = BitReversal(half);
        double[] power = HugePages.Allocate<double>(half);
        for (int k = 0; k < half; k++)
        {
            int place = places[k], mirrored = places[(half - k) & (half - 1)];
            var own = new Complex(real[place], imaginary[place]);
            var mirror = new Complex(real[mirrored], -imaginary[mirrored]);
            Complex twice = own + mirror + (own - mirror) * new Complex(sines[half + k], -cosines[half + k]);
            power[k] = (twice.Real * twice.Real + twice.Imaginary * twice.Imaginary) / 4;
        }

        return power;
    }

    /// <summary>For each power of two h, entry h + k is the rotation by -k / 2h of a turn.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double[] Cosines, double[] Sines) Rotations(int length)
    {
        double[] cosines = HugePages.Allocate<double>(length), sines = HugePages.Allocate<double>(length);
        cosines[1] = 1;
        sines[1] = 0;
        for (int h = 2; h < length; h *= 2)
        {
            (double sine, double cosine) = double.SinCosPi(-1.0 / h);
            for (int i = h; i < 2 * h; i += 2)
            {
                cosines[i] = cosines[i / 2];
                sines[i] = sines[i / 2];
                cosines[i + 1] = cosines[i] * cosine - sines[i] * sine;
                sines[i + 1] = sines[i] * cosine + cosines[i] * sine;
            }
        }

        return (cosines, sines);
    }

    /// <summary>Transforms in place, and leaves each frequency at its index with the bits reversed.</summary>
    /// <remarks>Recursion finishes each half while it is in the cache.</remarks>
    [MethodImpl(Hot.Loop)]
    private static void Transform(Span<double> real, Span<double> imaginary, double[] cosines, double[] sines)
    {
        int h = real.Length / 2;
        if (h < Lanes256.Count)
        {
            TransformFour(real, imaginary);
            return;
        }

        for (int k = 0; k < h; k += Lanes256.Count)
        {
            Lanes256 firstReal = Lanes256.Load(in real[k]), secondReal = Lanes256.Load(in real[h + k]);
            Lanes256 firstImaginary = Lanes256.Load(in imaginary[k]), secondImaginary = Lanes256.Load(in imaginary[h + k]);
            Lanes256 cosine = Lanes256.Load(in cosines[h + k]), sine = Lanes256.Load(in sines[h + k]);
            Lanes256 x = firstReal - secondReal, y = firstImaginary - secondImaginary;
            (firstReal + secondReal).Store(ref real[k]);
            (firstImaginary + secondImaginary).Store(ref imaginary[k]);
            (x * cosine - y * sine).Store(ref real[h + k]);
            (x * sine + y * cosine).Store(ref imaginary[h + k]);
        }

        Transform(real[..h], imaginary[..h], cosines, sines);
        Transform(real[h..], imaginary[h..], cosines, sines);
    }

    [MethodImpl(Hot.Inline)]
    private static void TransformFour(Span<double> real, Span<double> imaginary)
    {
        double evenReal = real[0] + real[2], evenImaginary = imaginary[0] + imaginary[2];
        double oddReal = real[1] + real[3], oddImaginary = imaginary[1] + imaginary[3];
        double x = real[0] - real[2], y = imaginary[0] - imaginary[2];
        double turnedX = imaginary[1] - imaginary[3], turnedY = real[3] - real[1];
        (real[0], imaginary[0]) = (evenReal + oddReal, evenImaginary + oddImaginary);
        (real[1], imaginary[1]) = (evenReal - oddReal, evenImaginary - oddImaginary);
        (real[2], imaginary[2]) = (x + turnedX, y + turnedY);
        (real[3], imaginary[3]) = (x - turnedX, y - turnedY);
    }

    [MethodImpl(Hot.Loop)]
    private static int[] BitReversal(int length)
    {
        int[] reversed = HugePages.Allocate<int>(length);
        reversed[0] = 0;
        for (int i = 1; i < length; i++)
            reversed[i] = (reversed[i >> 1] >> 1) | ((i & 1) * (length >> 1));
        return reversed;
    }
}
