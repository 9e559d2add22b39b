namespace Dse.Exploration.Fronts;

/// <summary>
/// Sorts points into fronts: rank 1 is the Pareto front, rank 2 the front of the rest, and so on. In lexicographic order a point's
/// rank is the first whose points so far do not cover it, which bisection finds (Zhang et al., 2015).
/// </summary>
internal static class FrontRanks
{
    public static int[] Of(double[] losses, int dimensions)
    {
        int[] order = ParetoFront.Sorted(losses, dimensions, [.. Enumerable.Range(0, losses.Length / dimensions)]), ranks = new int[order.Length];
        var steps = new List<Steps>();
        var members = new List<List<int>>();
        double At(int point, int dimension) => dimension < dimensions ? losses[(point * dimensions) + dimension] : 0;
        for (int place = 0; place < order.Length; place++)
        {
            int point = order[place], low = 0, high = steps.Count;
            if (place > 0 && ParetoFront.AreEqual(losses, dimensions, order[place - 1], point))
            {
                ranks[point] = ranks[order[place - 1]];
                continue;
            }

            while (low < high)
            {
                // The second and third coordinates settle it for three objectives, and rule most points out for more.
                int middle = (low + high) / 2;
                bool isCovered = steps[middle].Covers(At(point, 1), At(point, 2))
                    && (dimensions <= 3 || members[middle].FindLastIndex(member => ParetoFront.Dominates(losses, dimensions, member, point)) >= 0);
                (low, high) = isCovered ? (middle + 1, high) : (low, middle);
            }

            if (low == steps.Count)
            {
                steps.Add(new Steps());
                members.Add([]);
            }

            if (!steps[low].Covers(At(point, 1), At(point, 2)))
            {
                steps[low].Add(At(point, 1), At(point, 2));
            }

            members[low].Add(point);
            ranks[point] = low + 1;
        }

        return ranks;
    }
}
