using Dse.Sensors.Expectation;

namespace Dse.Sensors.Architectures.BlockAdaptive;

/// <summary>Blocks, and on a flat chip the two dead pixels in each of their rows: two diagonals, half a block apart.</summary>
internal sealed record BlockLayout(int SidePx, bool HasDeadPixels) : Neighbourhood
{
    public override int BlockSizePx => SidePx;

    public bool IsDead(int x, int y)
    {
        int diagonal = ((x % SidePx) - (y % SidePx) + SidePx) % SidePx;
        return HasDeadPixels && (diagonal == 0 || diagonal == SidePx / 2);
    }

    /// <summary>The pixels whose mean repairs a dead one: the live ones of its four neighbours. Returns how many there are.</summary>
    public int LiveNeighbours(int x, int y, int width, int height, Span<(int X, int Y)> neighbours)
    {
        int count = 0;
        foreach (var (column, row) in (ReadOnlySpan<(int, int)>)[(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)])
        {
            if (column >= 0 && column < width && row >= 0 && row < height && !IsDead(column, row))
            {
                neighbours[count++] = (column, row);
            }
        }

        return count;
    }

    public override bool TryBorrow(Plane scene, int x, int y, out float level)
    {
        level = 0;
        if (!IsDead(x, y))
        {
            return false;
        }

        Span<(int X, int Y)> neighbours = stackalloc (int, int)[4];
        int count = LiveNeighbours(x, y, scene.Width, scene.Height, neighbours);
        foreach (var (column, row) in neighbours[..count])
        {
            level += scene[column, row] / count;
        }

        return true;
    }
}
