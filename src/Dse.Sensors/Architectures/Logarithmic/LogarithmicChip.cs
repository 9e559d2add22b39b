using Dse.Sensors.Parameters;
using Dse.Sensors.Simulation;
using static Dse.Sensors.Architectures.Logarithmic.LogarithmicArchitecture;

namespace Dse.Sensors.Architectures.Logarithmic;

/// <summary>A pixel sees the photons of a last stretch of the frame, which is shorter the brighter it is.</summary>
internal sealed class LogarithmicChip(Design design) : PixelwiseChip(design, [new(0, design[Common.ExposureS])])
{
    private readonly double slopeE = design[SlopeE], kneeEs = KneeEs(design), spanE = SpanE(design), noiseE = design[Common.ReadNoiseE], spread = design[OffsetSpread];

    protected override void Collect(PixelRow pixels, Collection collection, float[][] scratch)
    {
        var (timesS, windowsS) = (scratch[0], scratch[1]);
        var currentsEs = pixels.MeanCurrentsEs(0, collection.TimeS);
        for (int x = 0; x < timesS.Length; x++)
        {
            // Changing light is averaged over the next longer of a few windows, so that a row has few.
            double speed = 1 + (currentsEs[x] / kneeEs / 2);
            (timesS[x], windowsS[x]) = ((float)(collection.TimeS / speed), (float)Math.ScaleB(collection.TimeS, -Math.Min(30, Math.ILogB(speed))));
        }

        pixels.Collect(timesS, collection.TimeS, windowsS);
    }

    protected override (double FluxEs, bool IsSaturated) Measure(PixelSignals pixel)
    {
        double signalE = slopeE * (Math.Log(1 + (pixel.Electrons(0) / Math.Max(pixel.Scratch[0][pixel.X], 1e-30) / kneeEs)) + (spread * pixel.FixedPattern(0)));
        double readE = Math.Min(spanE, pixel.Convert(signalE, spanE, noiseE));
        return ((kneeEs * (Math.Exp(readE / slopeE) - 1)) - DarkEs, readE == spanE);
    }
}
