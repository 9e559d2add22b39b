using static Dse.Scenes.BuiltIn.Shapes;

namespace Dse.Scenes.BuiltIn;

/// <summary>Flat things at known distances, in metres, from a car in the right lane.</summary>
internal sealed class NightRoad(Texture texture)
{
    private const double FocalPx = 560;
    private const double EyeHeightM = 1.4;
    private const double LampSideM = 3.4;
    private const double LampHeightM = 6;

    private static readonly double[] LampDepthsM = [17, 30, 48, 75, 120];

    private readonly double[] carDepthsM = [11 + (2 * texture.Cell(0, -1)), 34 + (10 * texture.Cell(1, -1))];

    public double Light(double x, double y)
    {
        double right = (x - 400) / FocalPx, up = (215 - y) / FocalPx, lamps = 0;
        foreach (double depthM in carDepthsM)
        {
            double sideM = (right * depthM) + 3.4, heightM = (up * depthM) + EyeHeightM;
            lamps += Lamp(Math.Abs(sideM) - 0.62, heightM - 0.65, 0.09, 12_000);
        }

        foreach (double depthM in LampDepthsM)
        {
            lamps += Lamp((right * depthM) - LampSideM, (up * depthM) + EyeHeightM - LampHeightM, 0.16, 900);
        }

        return lamps + (Foreground(right, up) ?? (up < 0 ? Ground(right * -EyeHeightM / up, -EyeHeightM / up) : Skyline(x, y)));
    }

    private static double? Sign(double sideM, double heightM) =>
        InEllipse(sideM, heightM - 2.4, 0.36, 0.36) ? DotFont.IsInked("50", (sideM + 0.275) * 20, (2.58 - heightM) * 20) ? 0.6 : 14
        : InEllipse(sideM, heightM - 2.4, 0.46, 0.46) ? 2.5
        : InBox(sideM, heightM, -0.04, 0, 0.08, 2) ? 0.3 : null;

    private static bool InWalker(double sideM, double heightM) =>
        InEllipse(sideM, heightM - 1.63, 0.1, 0.13) || InEllipse(sideM, heightM - 1.15, 0.23, 0.38)
        || (heightM is > 0 and < 0.95 && Math.Abs(Math.Abs(sideM) - 0.24 + (0.2 * heightM)) < 0.075);

    private double? Foreground(double right, double up)
    {
        if (Sign((right * 9) - 4.2, (up * 9) + EyeHeightM) is { } sign)
        {
            return sign;
        }

        if (InWalker((right * 14) - 2.5, (up * 14) + EyeHeightM))
        {
            return 0.22;
        }

        foreach (double depthM in carDepthsM)
        {
            double u = ((right * depthM) + 3.4) / 0.9, v = ((up * depthM) + EyeHeightM) / 0.9;
            if (InCar(u, v))
            {
                return InCarWindow(u, v) || v < 0.22 ? 0.004 : 0.25;
            }
        }

        foreach (double depthM in LampDepthsM)
        {
            double sideM = (right * depthM) - LampSideM, heightM = (up * depthM) + EyeHeightM;
            if (InBox(sideM, heightM, 1.2, 0, 0.14, LampHeightM + 0.3) || InBox(sideM, heightM, -0.2, LampHeightM + 0.18, 1.4, 0.12))
            {
                return 0.12;
            }
        }

        return null;
    }

    private double Ground(double sideM, double depthM)
    {
        double light = 0.03 + (9 / (1 + Square(Square(depthM / 9))) / Square(1 + Square(sideM / 2.6)));
        foreach (double lampM in LampDepthsM)
        {
            light += 1.5 / Square(1 + ((Square(sideM - LampSideM) + Square(depthM - lampM)) / 24));
        }

        foreach (double carM in carDepthsM)
        {
            // The wet road mirrors each headlight as a streak towards the viewer.
            light += depthM < carM ? 60 * Square(depthM / carM) / Square(1 + Square((Math.Abs((sideM * carM / depthM) + 3.4) - 0.62) / 0.25)) : 0;
        }

        double fromMiddleM = Math.Abs(sideM + 1.7);
        bool isPaint = Math.Abs(fromMiddleM - 3.5) < 0.07 || (fromMiddleM < 0.07 && Fraction(depthM / 5) < 0.55);
        return light * (isPaint ? 0.9 : fromMiddleM > 3.8 ? 0.16 : 0.08) * texture.Grain(sideM * 6, Math.Min(depthM, 200) * 3, 0.4);
    }

    private double Skyline(double x, double y)
    {
        double roofY = 205 - (Math.Abs((Math.Floor(x / 48) * 48) - 376) * (0.12 + (0.3 * texture.Cell(x / 48, -2))));
        if (y < roofY)
        {
            return texture.Cell(x, y) > 0.9994 ? 0.3 : (0.003 + (0.00008 * y)) * texture.Grain(x / 90, y / 30, 0.5);
        }

        bool isWindow = y > roofY + 5 && y < 204 && InBox(Fraction(x / 12), Fraction(y / 14), 0.3, 0.3, 0.45, 0.5);
        double occupancy = texture.Cell(x / 12, (y / 14) + 1000);
        return isWindow && occupancy > 0.7 ? 40 * Square(occupancy - 0.65) : 0.0015 * texture.Grain(x / 8, y / 8, 0.3);
    }
}
