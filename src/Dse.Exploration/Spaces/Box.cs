namespace Dse.Exploration.Spaces;

/// <summary>A point of one of several boxes: the box's number, and a value for each of its axes.</summary>
internal sealed record Point(int Box, double[] Values);

/// <summary>Every combination of some axes' values.</summary>
internal sealed class Box(IReadOnlyList<Axis> axes)
{
    public IReadOnlyList<Axis> Axes { get; } = axes;

    /// <summary>Infinite if an axis is continuous.</summary>
    public double Size { get; } = axes.Aggregate(1.0, (size, axis) => size * (axis.Levels ?? double.PositiveInfinity));

    public double[] ValuesAt(Func<int, double> unitOfAxis) => [.. Axes.Select((axis, number) => axis.ValueAt(unitOfAxis(number)))];

    /// <summary>Every point of a finite box, in a random order.</summary>
    public IEnumerable<double[]> Shuffled(ulong key)
    {
        var order = new Permutation((long)Math.Min(Size, Permutation.MaxCount), key);
        for (long position = 0; position < order.Count; position++)
        {
            long index = order[position];
            double[] values = new double[Axes.Count];
            for (int axis = 0; axis < values.Length; axis++)
            {
                (index, long level) = Math.DivRem(index, Axes[axis].Levels ?? 1);
                values[axis] = Axes[axis].Level(level);
            }

            yield return values;
        }
    }
}
