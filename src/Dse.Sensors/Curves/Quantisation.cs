namespace Dse.Sensors.Curves;

internal static class Quantisation
{
    /// <summary>The variance, in e², of a uniform quantiser's error.</summary>
    public static double Variance(double stepE) => stepE * stepE / 12;

    /// <summary>
    /// B: the covariance, in e², of the quantisation errors of two equal reads, when their noise is too small to dither the step.
    /// B = q²/(2π²) · Σ exp(−a·k²)/k², with a = 4π²σ²/q².
    /// </summary>
    public static double SharedVariance(double stepE, double noiseVarianceE2)
    {
        double a = 4 * Math.PI * Math.PI * noiseVarianceE2 / (stepE * stepE);
        if (a > 40)
        {
            return 0;
        }

        double series = 0;
        if (a < 0.5)
        {
            series = (Math.PI * Math.PI / 6) - Math.Sqrt(Math.PI * a) + (a / 2);
        }
        else
        {
            // exp(−a·k²) by recurrence, since (k + 1)² − k² = 2k + 1.
            double first = Math.Exp(-a), term = first, factor = first;
            for (int k = 1; term > 1e-12; k++)
            {
                series += term / (k * k);
                factor *= first * first;
                term *= factor;
            }
        }

        return stepE * stepE / (2 * Math.PI * Math.PI) * series;
    }
}
