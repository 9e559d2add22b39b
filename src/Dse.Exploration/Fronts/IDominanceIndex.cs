namespace Dse.Exploration.Fronts;

/// <summary>The front so far of a sweep. It ignores the first coordinate, which the sweep's order has settled.</summary>
internal interface IDominanceIndex
{
    /// <summary>Adds the point of this rank in the sweep, and returns true, unless an added one is nowhere worse.</summary>
    bool AddUnlessCovered(int rank);
}
