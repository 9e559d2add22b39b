using Dse.Sensors.Simulation;

namespace Dse.Sensors.Stages;

/// <summary>Reads of one collection see the same electrons, and so share their shot noise.</summary>
internal sealed class StagedChip(Design design, StagePlan plan) : PixelwiseChip(design, plan.Collections)
{
    protected override (double FluxEs, bool IsSaturated) Measure(PixelSignals pixel)
    {
        foreach (var stage in plan.Stages)
        {
            double leakE = plan.LeakE(stage), chargeE = pixel.Electrons(stage.Collection) + (leakE > 0 ? leakE + (Math.Sqrt(leakE) * pixel.Noise()) : 0);
            if (pixel.Convert(chargeE, stage.SpanE, stage.NoiseE) is var readE && readE < stage.SpanE)
            {
                return (((readE - leakE) / plan.GainS(stage)) - DarkEs, false);
            }
        }

        return (plan.FullCurrentEs(plan.Stages[^1]) - DarkEs, true);
    }
}
