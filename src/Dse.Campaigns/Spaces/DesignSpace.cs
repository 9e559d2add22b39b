using Dse.Exploration.Spaces;
using Dse.Sensors;

namespace Dse.Campaigns.Spaces;

/// <summary>One architecture with its assignments: a grid of designs, addressed by index.</summary>
internal sealed class DesignSpace
{
    private readonly double[] fixedValues;
    private readonly int[] axisSlots;
    private readonly HashSet<double>[] axisValues;
    private readonly Grid grid;
    private readonly ComputedParameters computed;

    /// <exception cref="BadInputException">An expression is wrong or circular, or leaves its parameter's limits.</exception>
    public DesignSpace(Architecture architecture, IEnumerable<Assignment> assignments)
    {
        Architecture = architecture;

        // The order of declaration, not that of the file, so that moving a line changes no row.
        Assignments = [.. assignments.OrderBy(assignment => architecture.SlotOf(assignment.Parameter))];
        Axes = [.. Assignments.OfType<Assignment.Listed>().Where(listed => listed.Values.Length > 1)];
        fixedValues = [.. architecture.Parameters.Select(parameter => parameter.Default)];
        foreach (var listed in Assignments.OfType<Assignment.Listed>())
        {
            fixedValues[architecture.SlotOf(listed.Parameter)] = listed.Values[0];
        }

        axisSlots = [.. Axes.Select(axis => architecture.SlotOf(axis.Parameter))];
        axisValues = [.. Axes.Select(axis => axis.Values.ToHashSet())];
        grid = new Grid([.. Axes.Select(axis => axis.Values)]);
        computed = new ComputedParameters(architecture, Assignments);
        computed.CheckLimits(Axes, fixedValues);
    }

    public Architecture Architecture { get; }

    public IReadOnlyList<Assignment> Assignments { get; }

    /// <summary>The parameters that take several values.</summary>
    public IReadOnlyList<Assignment.Listed> Axes { get; }

    public double Size => grid.Size;

    public Design DesignAt(long index)
    {
        Span<double> point = stackalloc double[axisSlots.Length];
        grid.PointAt(index, point);
        return DesignAt(point);
    }

    public bool Contains(Design design)
    {
        if (design.Architecture != Architecture)
        {
            return false;
        }

        Span<double> point = stackalloc double[axisSlots.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            if (!axisValues[axis].Contains(point[axis] = design.Values[axisSlots[axis]]))
            {
                return false;
            }
        }

        return DesignAt(point).Values.SequenceEqual(design.Values);
    }

    private Design DesignAt(ReadOnlySpan<double> point)
    {
        double[] values = [.. fixedValues];
        for (int axis = 0; axis < point.Length; axis++)
        {
            values[axisSlots[axis]] = point[axis];
        }

        return computed.Complete(values);
    }
}
