namespace Dse.Sensors.Architectures.ShortIntegration;

/// <summary>The ramp of section 3.1: full resolution below 1/32 of the span, 2 bits less below 1/8, and 4 bits less above.</summary>
internal static class MultiResolutionRamp
{
    public const double FineEnd = 1.0 / 32;
    public const double MiddleEnd = 1.0 / 8;
    public const int MiddleStep = 4;
    public const int CoarseStep = 16;

    /// <summary>The step, in codes of the full ADC, at a share of the span.</summary>
    public static int StepAt(double spanShare) => spanShare < FineEnd ? 1 : spanShare < MiddleEnd ? MiddleStep : CoarseStep;

    /// <summary>Clock counts of one conversion: 112 for 10 bits.</summary>
    public static double Counts(int bits) =>
        Math.Ceiling((1 << bits) * (FineEnd + ((MiddleEnd - FineEnd) / MiddleStep) + ((1 - MiddleEnd) / CoarseStep)));
}
