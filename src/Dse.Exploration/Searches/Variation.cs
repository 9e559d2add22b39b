using Dse.Exploration.Spaces;

namespace Dse.Exploration.Searches;

/// <summary>Makes children, in the unit coordinates of their axes: simulated binary crossover and polynomial mutation (Deb and Agrawal).</summary>
internal sealed class Variation(IReadOnlyList<Box> boxes, SeededRandom random)
{
    private const double CrossoverChance = 0.9;
    private const double CrossoverIndex = 15;

    /// <summary>About this many axes of a child mutate. The usual 1 slows convergence, and a child that is a repeat mutates more anyway.</summary>
    private const double MutationsPerChild = 0.4;
    private const double MutationIndex = 20;

    /// <summary>The chance that a child tries its parents' values in another box.</summary>
    private const double MoveChance = 0.05;

    public Point Random(int box) => new(box, boxes[box].ValuesAt(_ => random.Unit()));

    /// <summary>Each of <paramref name="extraMutations"/> changes one more axis, to get away from points that are known.</summary>
    public Point Child(Point mother, Point father, int extraMutations)
    {
        int box = boxes.Count > 1 && random.Chance(MoveChance) ? random.Below(boxes.Count) : mother.Box;
        var axes = boxes[box].Axes;
        bool crosses = random.Chance(CrossoverChance);
        double[] values = new double[axes.Count];
        for (int number = 0; number < values.Length; number++)
        {
            var axis = axes[number];
            double? hers = UnitIn(mother, axis), his = UnitIn(father, axis);
            double unit = hers is null || his is null ? hers ?? his ?? random.Unit()
                : !crosses || random.Chance(0.5) ? hers.Value
                : axis.IsOrdered ? Cross(hers.Value, his.Value) : his.Value;
            values[number] = random.Chance(MutationsPerChild / (axes.Count + 1)) ? Mutate(axis, axis.ValueAt(unit)) : axis.ValueAt(unit);
        }

        for (int mutation = 0; mutation < extraMutations && axes.Count > 0; mutation++)
        {
            int number = random.Below(axes.Count);
            values[number] = Mutate(axes[number], values[number]);
        }

        return new Point(box, values);
    }

    private double? UnitIn(Point parent, Axis axis)
    {
        var axes = boxes[parent.Box].Axes;
        for (int number = 0; number < axes.Count; number++)
        {
            if (axes[number].Name == axis.Name)
            {
                return axis.UnitOf(parent.Values[number]);
            }
        }

        return null;
    }

    /// <summary>A child beyond an end takes the end, which is where the best designs often are.</summary>
    private double Cross(double one, double other)
    {
        double draw = random.Unit(), spread = Math.Pow(draw <= 0.5 ? 2 * draw : 1 / (2 * (1 - draw)), 1 / (CrossoverIndex + 1));
        return Math.Clamp((one + other + (random.Chance(0.5) ? 1 : -1) * spread * (one - other)) / 2, 0, 1);
    }

    /// <summary>A discrete value always moves, by at least one level.</summary>
    private double Mutate(Axis axis, double value)
    {
        if (!axis.IsOrdered && axis.Levels is { } choices)
        {
            return axis.Level((axis.LevelOf(value) + 1 + random.Below((int)choices - 1)) % choices);
        }

        int direction = random.Chance(0.5) ? 1 : -1;
        double moved = axis.ValueAt(Math.Clamp(axis.UnitOf(value) + (direction * (1 - Math.Pow(random.Unit(), 1 / (MutationIndex + 1)))), 0, 1));
        long next = axis.Levels is null ? 0 : axis.LevelOf(value) + direction;
        return moved != value || axis.Levels is not { } levels ? moved : axis.Level(next >= 0 && next < levels ? next : next - (2 * direction));
    }
}
