using static Dse.Scenes.BuiltIn.Shapes;

namespace Dse.Scenes.BuiltIn;

/// <summary>A ray cast in metres, from an eye on the tunnel's axis.</summary>
internal sealed class TunnelExit(Texture texture)
{
    private const double FocalPx = 520;
    private const double EyeHeightM = 1.5;
    private const double RadiusM = 5.5;
    private const double MouthM = 26;
    private const double CarM = 13;
    private const double Daylight = 900;

    public double Light(double x, double y)
    {
        double right = (x - 384) / FocalPx, up = (240 - y) / FocalPx;
        double u = ((right * CarM) - 2.1) / 0.9, v = ((up * CarM) + EyeHeightM) / 0.9;
        if (InCar(u, v))
        {
            return Car(u, v);
        }

        double wallM = RadiusM / Math.Sqrt(Square(right) + Square(up)), roadM = up < 0 ? -EyeHeightM / up : double.PositiveInfinity;
        if (wallM < Math.Min(roadM, MouthM))
        {
            return Wall(right * wallM, up * wallM, wallM);
        }

        return up < 0 ? Ground(right * roadM, roadM) : Distance(x, y);
    }

    private static double Illumination(double depthM) => depthM >= MouthM ? Daylight : 0.12 + (Daylight * 0.4 / Square(Square(1 + ((MouthM - depthM) / 3))));

    private static double Car(double u, double v) =>
        InBox(Math.Abs(u), v, 0.62, 0.66, 0.3, 0.16) ? 60
        : InBox(u, v, -0.36, 0.36, 0.72, 0.22) ? DotFont.IsInked("DSE7", (u + 0.33) * 35, (0.56 - v) * 39) ? 0.08 : 1.2
        : InCarWindow(u, v) ? 9
        : v < 0.22 ? 0.006 : 0.03;

    private double Wall(double sideM, double heightM, double depthM)
    {
        if (Math.Abs(Math.Abs(sideM) - 2.2) < 0.18 && Fraction(depthM / 3.5) < 0.25)
        {
            return 400;
        }

        double reflectance = Fraction(depthM / 2) < 0.04 ? 0.05 : heightM < 0.8 ? 0.5 : 0.16;
        return Illumination(depthM) * reflectance * texture.Grain(depthM * 2, (heightM + sideM) * 2, 0.4);
    }

    private double Ground(double sideM, double depthM)
    {
        double fromAxisM = Math.Abs(sideM);
        bool isPaint = Math.Abs(fromAxisM - 4.1) < 0.09 || (fromAxisM < 0.08 && Fraction(depthM / 4) < 0.5);
        double reflectance = isPaint ? 0.8 : fromAxisM > 4.5 ? 0.22 : 0.09;
        return Illumination(depthM) * reflectance * texture.Grain(sideM * 5, Math.Min(depthM, 200) * 3, 0.3);
    }

    private double Distance(double x, double y)
    {
        double ridgeY = 232 - (38 * texture.Smooth(x / 45, 0.5)) - (7 * texture.Smooth(x / 7, 3.5));
        return y > ridgeY ? 110 * texture.Grain(x / 5, y / 4, 0.7) : 2200 * texture.Grain(x / 50, y / 14, 0.8);
    }
}
