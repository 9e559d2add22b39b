using Dse.Sensors.Parameters;
using Dse.Sensors.Simulation;
using static Dse.Sensors.Architectures.TimeToSaturation.TimeToSaturationArchitecture;

namespace Dse.Sensors.Architectures.TimeToSaturation;

/// <summary>One draw gives a pixel's charge at every tick, so the first tick at which it is full is found by bisection.</summary>
internal sealed class TimeToSaturationChip(Design design) : PixelwiseChip(design, [new(0, design[Common.ExposureS])])
{
    private readonly float[] ticksS = [.. Enumerable.Range(0, LastTick(design) + 1).Select(tick => (float)(design[FirstTickS] * Math.Exp(tick * LogTickRatio(design))))];
    private readonly double wellE = design[Common.FullWellE], exposureS = design[Common.ExposureS], noiseE = design[ThresholdNoiseE];

    protected override void Collect(PixelRow pixels, Collection collection, float[][] scratch)
    {
        var (ticksPassed, timesS) = (scratch[0], scratch[1]);
        Array.Clear(ticksPassed);
        for (int stride = (ticksS.Length + 1) / 2; stride > 0; stride /= 2)
        {
            for (int x = 0; x < timesS.Length; x++)
            {
                timesS[x] = ticksS[(int)ticksPassed[x] + stride - 1];
            }

            pixels.Collect(timesS);
            for (int x = 0; x < timesS.Length; x++)
            {
                ticksPassed[x] += pixels.Electrons[x] + (noiseE * pixels.Normals[x]) < wellE ? stride : 0;
            }
        }

        base.Collect(pixels, collection, scratch);
    }

    protected override (double FluxEs, bool IsSaturated) Measure(PixelSignals pixel)
    {
        int passed = (int)pixel.Scratch[0][pixel.X];
        return passed == ticksS.Length ? ((Math.Min(wellE, pixel.Read(pixel.Electrons(0))) / exposureS) - DarkEs, false)
            : ((wellE / Math.Sqrt((double)ticksS[Math.Max(0, passed - 1)] * ticksS[passed])) - DarkEs, passed == 0);
    }
}
