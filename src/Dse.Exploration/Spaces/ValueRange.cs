using System.Globalization;

namespace Dse.Exploration.Spaces;

/// <summary>The points of a range, with both ends, as short decimals that are the same on every machine.</summary>
internal static class ValueRange
{
    public const int MaxPoints = 10_000_000;

    public static double[] Counted(double from, double to, int count, bool isLogarithmic)
    {
        double[] points = new double[count];
        for (int index = 1; index < count - 1; index++)
        {
            double share = (double)index / (count - 1);
            points[index] = isLogarithmic ? Shorten(from * Math.Pow(to / from, share)) : Shorten(from + (share * (to - from)), to - from);
        }

        (points[^1], points[0]) = (to, from);
        return points;
    }

    /// <summary>How many steps lead from one end to the other; not a whole number if they miss it. A logarithmic step is a factor.</summary>
    public static double StepsBetween(double from, double to, double step, bool isLogarithmic)
    {
        double steps = Math.Abs(isLogarithmic ? Math.Log(to / from) / Math.Log(step) : (to - from) / step);
        return Math.Abs(steps - Math.Round(steps)) < 1e-9 * Math.Max(1, steps) ? Math.Round(steps) : steps;
    }

    /// <summary>Whole steps from <paramref name="from"/>, and then <paramref name="to"/>, even if the last step is short.</summary>
    public static double[] Stepped(double from, double to, double step, bool isLogarithmic)
    {
        double[] points = new double[(int)Math.Ceiling(StepsBetween(from, to, step, isLogarithmic)) + 1];
        int direction = Math.Sign(to - from);
        for (int index = 1; index < points.Length - 1; index++)
        {
            points[index] = isLogarithmic ? Shorten(from * Math.Pow(step, direction * index)) : Shorten(from + (direction * index * step), step);
        }

        (points[^1], points[0]) = (to, from);
        return points;
    }

    private static double Shorten(double value, double scale = 0) =>
        Math.Abs(value) < 1e-12 * Math.Abs(scale) ? 0 : double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
