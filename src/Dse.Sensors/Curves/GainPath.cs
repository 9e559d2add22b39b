namespace Dse.Sensors.Curves;

/// <summary>One conversion gain, as the curve sees it. Variances are in e².</summary>
internal readonly record struct GainPath(double SpanE, double StepE, double ReadNoiseE)
{
    /// <summary>v = Q + r² + q²/12.</summary>
    public double Variance(double chargeE) => chargeE + (ReadNoiseE * ReadNoiseE) + Quantisation.Variance(StepE);

    /// <summary>Of the sum of n equal reads: n·v + n(n − 1)·B.</summary>
    public double SumVariance(double chargeE, int count)
    {
        double shared = count > 1 ? Quantisation.SharedVariance(StepE, chargeE + (ReadNoiseE * ReadNoiseE)) : 0;
        return count * (Variance(chargeE) + ((count - 1) * shared));
    }
}
