using Dse.Sensors.Parameters;
using Dse.Sensors.Simulation;
using static Dse.Sensors.Architectures.SelfReset.SelfResetArchitecture;

namespace Dse.Sensors.Architectures.SelfReset;

/// <summary>The ADC has room beyond the threshold on both sides, so the rest is never clipped.</summary>
internal sealed class SelfResetChip(Design design) : PixelwiseChip(design, [new(0, design[Common.ExposureS])])
{
    private readonly double wellE = design[Common.FullWellE], exposureS = design[Common.ExposureS], fills = 1 << design.Integer(CounterBits);
    private readonly double readNoiseE = Adc.WholeWellNoiseE(design), resetNoiseE = design[NoiseE], spread = design[Spread];

    protected override (double FluxEs, bool IsSaturated) Measure(PixelSignals pixel)
    {
        double chargeE = pixel.Electrons(0), thresholdE = wellE * (1 + (spread * pixel.FixedPattern(0))), resets = Math.Min(fills, Math.Floor(chargeE / thresholdE));
        double restE = resets == fills ? 0
            : resets == 0 ? Math.Min(wellE, pixel.Read(chargeE))
            : pixel.Convert(chargeE - (resets * thresholdE) + (Math.Sqrt(resets) * resetNoiseE * pixel.Noise()), wellE, readNoiseE);
        return ((((resets * wellE) + restE) / exposureS) - DarkEs, resets == fills);
    }
}
