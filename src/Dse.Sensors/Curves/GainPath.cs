namespace Dse.Sensors.Curves;

/// <summary>One conversion gain, as the curve sees it. Variances are in e².</summary>
internal readonly record struct GainPath(double SpanE, double StepE, double ReadNoiseE)
{
    /// <summary>v = Q + r² + q²/12.</summary>
    public double Variance(double chargeE) => chargeE + (ReadNoiseE * ReadNoiseE) + Quantisation.Variance(StepE);

    /// <summary>Noise of 0.6 steps leaves a millionth of the error that depends on the place within the step.</summary>
    public (double Low, double High) Band(double flux, double chargeE, double timeS)
    {
        double low = Math.Max(0, flux - (StepE / 2 / timeS));
        return chargeE + (ReadNoiseE * ReadNoiseE) < 0.36 * StepE * StepE ? (low, low + (StepE / timeS)) : (flux, flux);
    }

    /// <summary>Of the sum of n equal reads: n·v + n(n − 1)·B.</summary>
    public double SumVariance(double chargeE, int count)
    {
        double shared = count > 1 ? Quantisation.SharedVariance(StepE, chargeE + (ReadNoiseE * ReadNoiseE)) : 0;
        return count * (Variance(chargeE) + ((count - 1) * shared));
    }
}
