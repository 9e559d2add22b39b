namespace Dse.Exploration.Fronts;

/// <summary>
/// Finds the points that no other point dominates, when every coordinate is to be minimised. Equal points are all kept.
/// After a lexicographic sort only earlier points can dominate, so one sweep settles each point in turn.
/// </summary>
internal static class ParetoFront
{
    /// <summary>The rows on the first few fronts, rising, given a row's value for the objective of an index. A row with a NaN takes no part.</summary>
    public static int[] Of(int rowCount, IReadOnlyList<Objective> objectives, Func<int, int, double> valueAt, int ranks = 1)
    {
        if (objectives.Count == 0)
        {
            return [];
        }

        Objective[] directions = [.. objectives];
        double[] losses = new double[rowCount * directions.Length];
        var rows = new List<int>();
        for (int row = 0; row < rowCount; row++)
        {
            int filled = 0;
            for (; filled < directions.Length && valueAt(row, filled) is var value && !double.IsNaN(value); filled++)
            {
                losses[(rows.Count * directions.Length) + filled] = directions[filled].Loss(value);
            }

            if (filled == directions.Length)
            {
                rows.Add(row);
            }
        }

        losses = losses[..(rows.Count * directions.Length)];
        return ranks == 1
            ? Array.ConvertAll(Of(losses, directions.Length), point => rows[point])
            : [.. FrontRanks.Of(losses, directions.Length).Zip(rows).Where(ranked => ranked.First <= ranks).Select(ranked => ranked.Second)];
    }

    public static double[][] Of(double[][] points) =>
        points.Length == 0 ? points : Array.ConvertAll(Of([.. points.SelectMany(point => point)], points[0].Length), index => points[index]);

    /// <summary>The indices of the front, rising. Points lie one after another in <paramref name="losses"/>, and hold no NaN.</summary>
    public static int[] Of(double[] losses, int dimensions)
    {
        int[] order = Sorted(losses, dimensions, Screen(losses, dimensions));
        IDominanceIndex kept = dimensions <= 3 ? new Staircase(losses, dimensions, order) : new DominanceTree(losses, dimensions, order);
        var front = new List<int>();
        bool isOnFront = false;
        for (int rank = 0; rank < order.Length; rank++)
        {
            bool isRepeat = rank > 0 && AreEqual(losses, dimensions, order[rank - 1], order[rank]);
            if (isOnFront = isRepeat ? isOnFront : kept.AddUnlessCovered(rank))
            {
                front.Add(order[rank]);
            }
        }

        front.Sort();
        return [.. front];
    }

    /// <summary>Sorts the indices in place, lexicographically by their points.</summary>
    public static int[] Sorted(double[] losses, int dimensions, int[] order)
    {
        SortFrom(0, order, new double[order.Length]);
        return order;

        void SortFrom(int dimension, Span<int> points, Span<double> keys)
        {
            for (int index = 0; index < points.Length; index++)
            {
                keys[index] = losses[(points[index] * dimensions) + dimension] + 0.0;
            }

            keys.Sort(points);
            for (int start = 0, end; dimension + 1 < dimensions && start < points.Length; start = end)
            {
                for (end = start + 1; end < points.Length && keys[end] == keys[start]; end++)
                {
                }

                if (end - start > 1)
                {
                    SortFrom(dimension + 1, points[start..end], keys[start..end]);
                }
            }
        }
    }

    /// <summary>Drops most dominated points in one cheap pass, by holding each against a few recent strong ones.</summary>
    private static int[] Screen(double[] losses, int dimensions)
    {
        const int GuardCount = 8;
        var candidates = new List<int>();
        Span<int> guards = stackalloc int[GuardCount];
        for (int point = 0; point < losses.Length / dimensions; point++)
        {
            int guard = 0;
            while (guard < GuardCount && !Dominates(losses, dimensions, guards[guard], point))
            {
                guard++;
            }

            if (guard == GuardCount)
            {
                candidates.Add(guards[GuardCount - 1] = point);
            }
            else if (guard > 0)
            {
                (guards[guard - 1], guards[guard]) = (guards[guard], guards[guard - 1]);
            }
        }

        return [.. candidates];
    }

    public static bool Dominates(double[] losses, int dimensions, int first, int second)
    {
        bool isNoWorse = true, isBetter = false;
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            double one = losses[(first * dimensions) + dimension], other = losses[(second * dimensions) + dimension];
            isNoWorse &= one <= other;
            isBetter |= one < other;
        }

        return isNoWorse && isBetter;
    }

    public static bool AreEqual(double[] losses, int dimensions, int first, int second) =>
        losses.AsSpan(first * dimensions, dimensions).SequenceEqual(losses.AsSpan(second * dimensions, dimensions));
}
