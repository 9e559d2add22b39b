using Dse.Sensors;

namespace Dse.Campaigns.Spaces;

/// <summary>Every design of every space, one space after another.</summary>
internal sealed class GridSampler(IReadOnlyList<DesignSpace> spaces)
{
    public const long MaxDesigns = 10_000_000_000;

    /// <summary>The number of indices. A design that several spaces hold has one in each.</summary>
    public long Count { get; } = spaces.Sum(space => (long)space.Size);

    public bool MayRepeat => spaces.DistinctBy(space => space.Architecture).Count() < spaces.Count;

    /// <summary>Null where an earlier space holds the same design, which needs no memory of what went before.</summary>
    public Design? DesignAt(long index)
    {
        int number = 0;
        for (; index >= (long)spaces[number].Size; number++)
        {
            index -= (long)spaces[number].Size;
        }

        var design = spaces[number].DesignAt(index);
        for (int earlier = 0; earlier < number; earlier++)
        {
            if (spaces[earlier].Contains(design))
            {
                return null;
            }
        }

        return design;
    }
}
