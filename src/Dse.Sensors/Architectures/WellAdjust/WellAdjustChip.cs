using Dse.Sensors.Simulation;
using static Dse.Sensors.Architectures.WellAdjust.WellAdjustArchitecture;

namespace Dse.Sensors.Architectures.WellAdjust;

internal sealed class WellAdjustChip(Design design, double[] timesS) : PixelwiseChip(design, [.. timesS.Select((timeS, stretch) => new Collection(timesS[..stretch].Sum(), timeS))])
{
    private readonly double[] remainingS = RemainingS(timesS);
    private readonly double levelE = LevelStepE(design), spreadE = design[KneeSpreadE], noiseE = design[KneeNoiseE];

    protected override (double FluxEs, bool IsSaturated) Measure(PixelSignals pixel)
    {
        double chargeE = pixel.Electrons(0);
        for (int knee = 1; knee < remainingS.Length; knee++)
        {
            chargeE = Math.Min(chargeE, (knee * levelE) + (spreadE * pixel.FixedPattern(knee - 1)) + (noiseE * pixel.Noise())) + pixel.Electrons(knee);
        }

        // The response is concave, so the true number of clips gives the greatest current.
        double readE = pixel.Read(chargeE), currentEs = double.MinValue;
        for (int clips = 0; clips < remainingS.Length; clips++)
        {
            currentEs = Math.Max(currentEs, (Math.Min(readE, remainingS.Length * levelE) - (clips * levelE)) / remainingS[clips]);
        }

        return (currentEs - DarkEs, double.IsInfinity(readE));
    }
}
