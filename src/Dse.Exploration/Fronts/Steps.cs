namespace Dse.Exploration.Fronts;

/// <summary>Points of a plane of which none covers another: x rises as y falls.</summary>
internal sealed class Steps
{
    private readonly List<double> xs = [], ys = [];

    public bool Covers(double x, double y) => Before(x) is > 0 and var count && ys[count - 1] <= y;

    /// <summary>Adds a point that is not covered, drops those that it covers, and returns the area gained within a corner.</summary>
    public double Add(double x, double y, double cornerX = 0, double cornerY = 0)
    {
        int start = Before(x);
        start -= start > 0 && xs[start - 1] == x ? 1 : 0;
        var (end, left, height, area) = (start, x, (start > 0 ? ys[start - 1] : cornerY) - y, 0.0);
        for (; end < xs.Count && ys[end] >= y; end++)
        {
            (area, left, height) = (area + ((xs[end] - left) * height), xs[end], ys[end] - y);
        }

        area += ((end < xs.Count ? xs[end] : cornerX) - left) * height;
        xs.RemoveRange(start, end - start);
        ys.RemoveRange(start, end - start);
        xs.Insert(start, x);
        ys.Insert(start, y);
        return area;
    }

    /// <summary>The number of points at x or left of it.</summary>
    private int Before(double x) => xs.BinarySearch(x) is >= 0 and var found ? found + 1 : ~xs.BinarySearch(x);
}
