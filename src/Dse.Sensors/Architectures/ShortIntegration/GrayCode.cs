using System.Numerics;

namespace Dse.Sensors.Architectures.ShortIntegration;

/// <summary>The counter of Table 1: a Gray code whose bits below the step stay 0, so that one bit changes at each count.</summary>
internal static class GrayCode
{
    /// <summary>Steps are powers of two, and values are not negative.</summary>
    public static Vector<int> Encode(Vector<int> value, Vector<int> step) => (value ^ (value >>> 1)) & -step;

    /// <summary>The lowest value of the step.</summary>
    public static Vector<int> Decode(Vector<int> gray, Vector<int> step)
    {
        gray ^= gray >>> 16;
        gray ^= gray >>> 8;
        gray ^= gray >>> 4;
        gray ^= gray >>> 2;
        return (gray ^ (gray >>> 1)) & -step;
    }
}
