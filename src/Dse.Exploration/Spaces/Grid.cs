namespace Dse.Exploration.Spaces;

/// <summary>Every combination of some lists of values, addressed by index and never built. The last axis runs fastest.</summary>
internal sealed class Grid(IReadOnlyList<double[]> axes)
{
    private readonly double[][] axes = [.. axes];

    /// <summary>A double, so that a grid too large to run can still be counted.</summary>
    public double Size { get; } = axes.Aggregate(1.0, (size, axis) => size * axis.Length);

    public void PointAt(long index, Span<double> point)
    {
        for (int axis = axes.Length - 1; axis >= 0; axis--)
        {
            (index, long position) = Math.DivRem(index, axes[axis].Length);
            point[axis] = axes[axis][position];
        }
    }
}
