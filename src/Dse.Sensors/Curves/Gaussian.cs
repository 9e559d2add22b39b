namespace Dse.Sensors.Curves;

internal static class Gaussian
{
    public static double Density(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);

    /// <summary>P(Z > z), to 7.5e-8: Abramowitz and Stegun 26.2.17.</summary>
    public static double Tail(double z)
    {
        if (Math.Abs(z) > 8)
        {
            return z > 0 ? 0 : 1;
        }

        double t = 1 / (1 + (0.2316419 * Math.Abs(z)));
        double tail = Density(z) * t * (0.319381530 + (t * (-0.356563782 + (t * (1.781477937 + (t * (-1.821255978 + (t * 1.330274429))))))));
        return z >= 0 ? tail : 1 - tail;
    }
}
