namespace Dse.Scenes.BuiltIn;

internal static class Shapes
{
    public static double Square(double value) => value * value;

    public static double Fraction(double value) => value - Math.Floor(value);

    public static bool InBox(double x, double y, double left, double top, double width, double height) =>
        x >= left && x < left + width && y >= top && y < top + height;

    public static bool InEllipse(double dx, double dy, double radiusX, double radiusY) => Square(dx / radiusX) + Square(dy / radiusY) < 1;

    /// <summary>A lamp of the given radius, with the glare that a lens spreads around it.</summary>
    public static double Lamp(double dx, double dy, double radius, double light)
    {
        double distanceSquared = (Square(dx) + Square(dy)) / Square(radius);
        return distanceSquared < 1 ? light : light * 0.02 / (distanceSquared * distanceSquared * Math.Sqrt(distanceSquared));
    }

    /// <summary>A car from the front or behind, in units of half its width, with v rising from the road.</summary>
    public static bool InCar(double u, double v)
    {
        double side = Math.Abs(u);
        return v switch
        {
            < 0 => false,
            < 0.22 => side is > 0.62 and < 0.95,
            < 0.95 => side < 1,
            < 1.55 => side < 0.9 - (0.4 * (v - 0.95)),
            _ => false,
        };
    }

    public static bool InCarWindow(double u, double v) => v is > 1 and < 1.45 && Math.Abs(u) < 0.76 - (0.4 * (v - 1));
}
