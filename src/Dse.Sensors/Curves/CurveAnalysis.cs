namespace Dse.Sensors.Curves;

/// <summary>
/// Finds a curve's metrics from the two sides of each breakpoint. The SNR is monotonic in between, so nothing else can matter.
/// </summary>
internal static class CurveAnalysis
{
    /// <summary>A smaller relative fall of SNR² is rounding.</summary>
    private const double LeastFall = 1e-7;

    [ThreadStatic]
    private static List<double>? scratch;

    public static CurveMetrics Analyse(Sensor sensor)
    {
        var breakpoints = scratch ??= [];
        sensor.ListBreakpoints(breakpoints);
        double noiseFloor = sensor.NoiseFloorEs;
        var walk = new Walk(sensor, Decibels.ToPower(sensor.Design[Parameters.Common.SnrThresholdDb]), Math.Min(noiseFloor, breakpoints[0] / 2));
        for (int index = 0; index < breakpoints.Count; index++)
        {
            walk.GoTo(Breakpoint.Below(breakpoints[index]), acrossJump: false);
            if (index + 1 < breakpoints.Count)
            {
                walk.GoTo(Breakpoint.Above(breakpoints[index]), acrossJump: true);
            }
        }

        return new CurveMetrics(
            sensor.MaxFluxEs,
            noiseFloor,
            Decibels.FromAmplitude(walk.WidestUsableRange),
            Decibels.FromAmplitude(sensor.LocalRange),
            Decibels.FromPower(walk.Peak),
            Decibels.FromPower(walk.Dip),
            Decibels.FromPower(Math.Min(walk.Valley, walk.Peak)));
    }

    private static double SnrSquared(Response response, double flux) => flux * flux / response.Variance(flux);

    /// <summary>Follows SNR² as the flux rises.</summary>
    private struct Walk
    {
        private readonly Response response;
        private readonly double threshold;
        private double flux;
        private double snrSquared;
        private double usableFrom;

        public Walk(Response response, double threshold, double startFlux)
        {
            this.response = response;
            this.threshold = threshold;
            flux = startFlux;
            while ((snrSquared = SnrSquared(response, flux)) >= threshold)
            {
                flux /= 16;
            }
        }

        public double Peak { get; private set; }

        public double Dip { get; private set; } = 1;

        public double Valley { get; private set; } = double.PositiveInfinity;

        public double WidestUsableRange { get; private set; } = 1;

        public void GoTo(double nextFlux, bool acrossJump)
        {
            double next = SnrSquared(response, nextFlux);
            bool wasUsable = snrSquared >= threshold, isUsable = next >= threshold;
            double usableTo = nextFlux;
            if (wasUsable != isUsable)
            {
                usableTo = acrossJump ? nextFlux : Crossing(nextFlux, next);
                if (isUsable)
                {
                    (usableFrom, usableTo) = (usableTo, nextFlux);
                }
            }

            if (wasUsable || isUsable)
            {
                WidestUsableRange = Math.Max(WidestUsableRange, usableTo / usableFrom);
            }

            if (next < Peak * (1 - LeastFall))
            {
                Dip = Math.Max(Dip, Peak / next);
                Valley = Math.Min(Valley, next);
            }

            Peak = Math.Max(Peak, next);
            (flux, snrSquared) = (nextFlux, next);
        }

        /// <summary>The Illinois method on log-log axes, where the curve is nearly straight.</summary>
        private readonly double Crossing(double nextFlux, double next)
        {
            double x0 = Math.Log(flux), y0 = Math.Log(snrSquared / threshold);
            double x1 = Math.Log(nextFlux), y1 = Math.Log(next / threshold);
            double crossing = nextFlux;
            for (int step = 0; step < 100 && Math.Abs(y1) > 1e-9 && Math.Abs(x1 - x0) > 1e-9; step++)
            {
                double x = x1 - (y1 * (x1 - x0) / (y1 - y0));
                crossing = Math.Exp(x);
                double y = Math.Log(SnrSquared(response, crossing) / threshold);
                (x0, y0) = y * y1 < 0 ? (x1, y1) : (x0, y0 / 2);
                (x1, y1) = (x, y);
            }

            return crossing;
        }
    }
}
