namespace Dse.Sensors.Curves;

/// <summary>Chooses the fluxes at which to print or draw a curve.</summary>
internal static class CurveSampler
{
    /// <summary>A logarithmic grid from the noise floor to the top, with both sides of every breakpoint so that no dip is missed.</summary>
    public static double[] Fluxes(Sensor sensor, int pointsPerDecade)
    {
        var breakpoints = new List<double>();
        sensor.ListBreakpoints(breakpoints);
        double top = Breakpoint.Below(sensor.MaxFluxEs);
        double bottom = Math.Min(sensor.NoiseFloorEs, top / 10);
        int steps = (int)Math.Ceiling(Math.Log10(top / bottom) * pointsPerDecade);
        var grid = Enumerable.Range(0, steps).Select(step => bottom * Math.Pow(top / bottom, (double)step / steps));
        var sides = breakpoints.SelectMany(flux => (double[])[Breakpoint.Below(flux), Breakpoint.Above(flux)]);
        return [.. grid.Concat(sides).Where(flux => flux >= bottom && flux <= top).Distinct().Order()];
    }
}
