namespace Dse.Exploration.Fronts;

/// <summary>For up to three objectives: a Fenwick tree, over the ranks of the second, of the least third. O(log n) a point.</summary>
internal sealed class Staircase : IDominanceIndex
{
    private readonly int[] levels;
    private readonly double[] thirds;

    // NaN marks a node with no point, and fails every comparison.
    private readonly double[] leastThirds;

    public Staircase(double[] losses, int dimensions, int[] order)
    {
        double[] seconds = Array.ConvertAll(order, point => dimensions > 1 ? losses[(point * dimensions) + 1] : 0);
        thirds = Array.ConvertAll(order, point => dimensions > 2 ? losses[(point * dimensions) + 2] : 0);
        int[] ranks = [.. Enumerable.Range(0, order.Length)];
        Array.Sort(seconds, ranks);
        levels = new int[order.Length];
        int level = 0;
        for (int index = 0; index < ranks.Length; index++)
        {
            levels[ranks[index]] = index > 0 && seconds[index] == seconds[index - 1] ? level : ++level;
        }

        leastThirds = new double[level + 1];
        Array.Fill(leastThirds, double.NaN);
    }

    public bool AddUnlessCovered(int rank)
    {
        double third = thirds[rank];
        for (int node = levels[rank]; node > 0; node -= node & -node)
        {
            if (leastThirds[node] <= third)
            {
                return false;
            }
        }

        for (int node = levels[rank]; node < leastThirds.Length && !(leastThirds[node] <= third); node += node & -node)
        {
            leastThirds[node] = third;
        }

        return true;
    }
}
