using System.Numerics;
using Dse.Sensors.Simulation;

namespace Dse.Sensors.Architectures.ToneMapping;

/// <summary>
/// Finds, by bisection, the stretch in which each pixel crosses. Charge only rises and the reference only falls, so a pixel has crossed
/// by a tick exactly if its Poisson count then reaches the tick's charge. One draw serves all ticks, which gives the exact distribution.
/// </summary>
internal sealed class CrossingSearch
{
    private readonly (float TimeS, float ChargeE)[] ticks;
    private readonly float[] timesS, chargesE;
    private readonly int[] stretches;

    public CrossingSearch(ToneCurve curve, TileFrame frame)
    {
        // Every pixel has crossed by the ticks that pad the table to a power of two.
        ticks = new (float, float)[BitOperations.RoundUpToPowerOf2((uint)curve.Ends.Length + 1)];
        for (int index = 0; index < ticks.Length; index++)
        {
            ticks[index] = index < curve.Ends.Length ? ((float)curve.Ends[index].TimeS, (float)curve.Ends[index].ChargeE) : ((float)curve.Ends[^1].TimeS, float.MinValue);
        }

        (timesS, chargesE, stretches) = (frame.NewRow<float>(), frame.NewRow<float>(), frame.NewRow<int>());
    }

    public int[] Find(PixelRow pixels, float[] errorsE)
    {
        Array.Clear(stretches);
        Span<Vector<float>> electrons = pixels.Electrons.Vectors(), errors = errorsE.Vectors(), charges = chargesE.Vectors();
        var passed = stretches.Vectors();
        for (int stride = ticks.Length / 2; stride > 0; stride /= 2)
        {
            for (int x = 0; x < stretches.Length; x++)
            {
                (timesS[x], chargesE[x]) = ticks[stretches[x] + stride - 1];
            }

            pixels.Collect(timesS);
            for (int index = 0; index < passed.Length; index++)
            {
                passed[index] += Vector.LessThan(electrons[index] + errors[index], charges[index]) & new Vector<int>(stride);
            }
        }

        return stretches;
    }
}
