namespace Dse.Sensors.Curves;

/// <summary>Contrast detection probability (Geese, Seger and Paolillo, 2018), for Gaussian errors.</summary>
internal static class ContrastDetection
{
    public const double DefaultContrast = 0.3;

    /// <summary>A measured contrast counts if it is within this share of the true one.</summary>
    private const double Tolerance = 0.5;

    /// <summary>For a pixel at the flux, and one that is brighter by the Weber contrast.</summary>
    public static double Probability(Response response, double flux, double contrast)
    {
        (double Mean, double Variance) Reading(double light) => light > response.MaxFluxEs ? (response.MaxFluxEs, 0) : (light, response.Variance(light));
        var (dim, bright) = (Reading(flux), Reading(flux * (1 + contrast)));
        double ChanceAbove(double share)
        {
            double ratio = 1 + (share * contrast);
            return Gaussian.Tail(((ratio * dim.Mean) - bright.Mean) / Math.Sqrt(bright.Variance + (ratio * ratio * dim.Variance)));
        }

        return Math.Max(0, ChanceAbove(1 - Tolerance) - ChanceAbove(1 + Tolerance));
    }
}
