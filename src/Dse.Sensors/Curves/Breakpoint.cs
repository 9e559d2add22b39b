namespace Dse.Sensors.Curves;

/// <summary>The two sides of a flux at which the curve may jump.</summary>
internal static class Breakpoint
{
    public const double Separation = 1 + (4 * Margin);
    private const double Margin = 1e-9;

    public static double Below(double flux) => flux * (1 - Margin);

    public static double Above(double flux) => flux * (1 + Margin);
}
