namespace Dse.Exploration.Fronts;

/// <summary>
/// For four objectives or more: a k-d tree over all candidates, whose nodes keep the best corner of the points added below them.
/// A search skips every node whose corner does not cover the point.
/// </summary>
internal sealed class DominanceTree : IDominanceIndex
{
    private const int LeafPoints = 8;

    private readonly int width;
    private readonly int leafCount;
    private readonly double[] points;
    private readonly int[] leafOfRank;
    private readonly int[] addedInLeaf;
    private readonly double[] leafPoints;

    // NaN marks a node with no point, and fails every comparison.
    private readonly double[] corners;

    public DominanceTree(double[] losses, int dimensions, int[] order)
    {
        width = dimensions - 1;
        points = new double[order.Length * width];
        for (int rank = 0; rank < order.Length; rank++)
        {
            losses.AsSpan((order[rank] * dimensions) + 1, width).CopyTo(points.AsSpan(rank * width));
        }

        leafCount = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(order.Length / LeafPoints) + 1);
        leafOfRank = new int[order.Length];
        addedInLeaf = new int[leafCount];
        leafPoints = new double[leafCount * LeafPoints * width];
        corners = new double[2 * leafCount * width];
        Array.Fill(corners, double.NaN);
        Partition(1, 0, [.. Enumerable.Range(0, order.Length)], new double[order.Length]);
    }

    public bool Covers(int rank) => IsCovered(1, points.AsSpan(rank * width, width));

    public bool AddUnlessCovered(int rank)
    {
        var point = points.AsSpan(rank * width, width);
        if (IsCovered(1, point))
        {
            return false;
        }

        int leaf = leafOfRank[rank];
        point.CopyTo(leafPoints.AsSpan(((leaf * LeafPoints) + addedInLeaf[leaf]++) * width));
        for (int node = leafCount + leaf; node > 0; node /= 2)
        {
            for (int axis = 0; axis < width; axis++)
            {
                ref double corner = ref corners[(node * width) + axis];
                corner = corner <= point[axis] ? corner : point[axis];
            }
        }

        return true;
    }

    private void Partition(int node, int axis, Span<int> ranks, Span<double> keys)
    {
        for (int index = 0; index < ranks.Length; index++)
        {
            keys[index] = points[(ranks[index] * width) + axis];
            leafOfRank[ranks[index]] = node - leafCount;
        }

        if (node < leafCount)
        {
            keys.Sort(ranks);
            int half = ranks.Length / 2;
            Partition(2 * node, (axis + 1) % width, ranks[..half], keys[..half]);
            Partition((2 * node) + 1, (axis + 1) % width, ranks[half..], keys[half..]);
        }
    }

    private bool IsCovered(int node, ReadOnlySpan<double> point)
    {
        if (!Covers(corners.AsSpan(node * width, width), point))
        {
            return false;
        }

        if (node < leafCount)
        {
            return IsCovered(2 * node, point) || IsCovered((2 * node) + 1, point);
        }

        int leaf = node - leafCount;
        for (int index = 0; index < addedInLeaf[leaf]; index++)
        {
            if (Covers(leafPoints.AsSpan(((leaf * LeafPoints) + index) * width, width), point))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Covers(ReadOnlySpan<double> corner, ReadOnlySpan<double> point)
    {
        bool covers = true;
        for (int axis = 0; axis < corner.Length; axis++)
        {
            covers &= corner[axis] <= point[axis];
        }

        return covers;
    }
}
