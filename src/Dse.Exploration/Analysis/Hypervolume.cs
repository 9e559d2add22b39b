using Dse.Exploration.Fronts;
using Dse.Exploration.Sampling;

namespace Dse.Exploration.Analysis;

/// <summary>The volume that some points dominate, up to a reference point. Every coordinate is to be minimised.</summary>
internal static class Hypervolume
{
    /// <summary>The exact method's time grows steeply with the objectives, so a larger front is sampled.</summary>
    private const double ExactBudget = 3e9;
    private const int Samples = 1 << 18;

    /// <summary>Exact for up to three objectives and for smaller fronts of more. A sampled volume is good to about 0.1%.</summary>
    public static (double Volume, bool IsExact) Of(IEnumerable<double[]> points, double[] reference)
    {
        double[][] front = ParetoFront.Of([.. points.Where(point => point.Zip(reference).All(pair => pair.First < pair.Second))]);
        bool isExact = reference.Length <= 3 || Math.Pow(front.Length, Math.Min(reference.Length - 1.5, 2 + (reference.Length / 3.0))) <= ExactBudget;
        return (front.Length == 0 ? 0 : isExact ? Exact(front, reference) : Sampled(front, reference), isExact);
    }

    /// <summary>A tenth of the front's span beyond its worst value, so that its extremes count too.</summary>
    public static double[] ReferenceOf(IReadOnlyList<double[]> front) => [.. Enumerable.Range(0, front[0].Length).Select(axis =>
    {
        double best = front.Min(point => point[axis]), worst = front.Max(point => point[axis]);
        return worst + (0.1 * (worst > best ? worst - best : Math.Max(1, Math.Abs(worst))));
    })];

    /// <summary>Sweeps the last axis. Beyond three, a point adds what the earlier ones do not already cover of its slice (While et al., 2012).</summary>
    private static double Exact(double[][] points, double[] reference)
    {
        int last = reference.Length - 1;
        double[][] sorted = [.. points.OrderBy(point => point[last])];
        var steps = new Steps();
        double volume = 0;
        foreach (var (index, point) in sorted.Index())
        {
            double x = last > 0 ? point[0] : 0, y = last > 1 ? point[1] : 0;
            double slice = last > 2 ? Enumerable.Range(0, last).Aggregate(1.0, (product, axis) => product * (reference[axis] - point[axis])) - Overlap(sorted.AsSpan(0, index), point, reference[..last])
                : steps.Covers(x, y) ? 0
                : steps.Add(x, y, last > 0 ? reference[0] : 1, last > 1 ? reference[1] : 1);
            volume += slice * (reference[last] - point[last]);
        }

        return volume;
    }

    private static double Overlap(ReadOnlySpan<double[]> earlier, double[] point, double[] reference)
    {
        double[][] limited = new double[earlier.Length][];
        for (int index = 0; index < limited.Length; index++)
        {
            limited[index] = new double[reference.Length];
            for (int axis = 0; axis < reference.Length; axis++)
            {
                limited[index][axis] = Math.Max(earlier[index][axis], point[axis]);
            }
        }

        return limited.Length == 0 ? 0 : Exact(ParetoFront.Of(limited), reference);
    }

    private static double Sampled(double[][] front, double[] reference)
    {
        int dimensions = reference.Length;
        double[] best = [.. Enumerable.Range(0, dimensions).Select(axis => front.Min(point => point[axis]))];
        var samples = Enumerable.Range(0, Samples).SelectMany(index => best.Select((least, axis) => least + (Sobol.Scrambled((uint)index, axis, 0) * (reference[axis] - least))));
        double[] losses = [.. front.SelectMany(point => point), .. samples];
        int[] order = ParetoFront.Sorted(losses, dimensions, [.. Enumerable.Range(0, front.Length + Samples)]);
        var tree = new DominanceTree(losses, dimensions, order);
        int covered = 0;
        for (int rank = 0; rank < order.Length; rank++)
        {
            if (order[rank] < front.Length)
            {
                tree.AddUnlessCovered(rank);
            }
            else if (tree.Covers(rank))
            {
                covered++;
            }
        }

        return best.Zip(reference, (least, greatest) => greatest - least).Aggregate((double)covered / Samples, (product, side) => product * side);
    }
}
