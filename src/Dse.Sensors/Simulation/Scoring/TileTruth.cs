using Dse.Sensors.Simd;

namespace Dse.Sensors.Simulation.Scoring;

/// <summary>A band of a scene, made ready to score against. It serves every design. Its arrays hold padded rows.</summary>
internal sealed class TileTruth
{
    public TileTruth(Plane scene, Range rows, StopShares stopShares)
    {
        (Scene, Rows) = (scene, rows);
        int top = rows.Start.Value, bottom = rows.End.Value, stride = Lanes.Padded(scene.Width);
        (InverseLevels, StopShares, Edges) = (new float[(bottom - top) * stride], new float[(bottom - top) * stride], new float[(bottom - top) * stride]);
        var filter = new EdgeFilter(scene.Width, leastValue: 1e-30f);
        filter.Push(scene.Row(Math.Max(0, top - 1)));
        filter.Push(scene.Row(top));
        for (int y = top, start = 0; y < bottom; y++, start += stride)
        {
            filter.Push(scene.Row(Math.Min(scene.Height - 1, y + 1)));
            float[] edges = filter.Magnitudes();
            Edges.AsSpan(start, stride).Fill(-1);
            for (int x = 0; x < scene.Width; x++)
            {
                float level = scene[x, y];
                (InverseLevels[start + x], StopShares[start + x]) = (level > 0 ? 1 / level : 0, stopShares.Of(level));
                Edges[start + x] = IsLitAround(x, y) ? edges[x] : -1;
            }
        }
    }

    public Plane Scene { get; }

    public Range Rows { get; }

    /// <summary>0 where the pixel is unlit, and in the padding.</summary>
    public float[] InverseLevels { get; }

    public float[] StopShares { get; }

    /// <summary>The edge magnitudes of log f; −1 at the border, beside an unlit pixel, and in the padding.</summary>
    public float[] Edges { get; }

    public static TileTruth Whole(Plane scene) => new(scene, 0..scene.Height, new StopShares(scene));

    private bool IsLitAround(int x, int y)
    {
        bool isLit = x > 0 && y > 0 && x < Scene.Width - 1 && y < Scene.Height - 1;
        for (int row = y - 1; isLit && row <= y + 1; row++)
        {
            isLit = Scene[x - 1, row] > 0 && Scene[x, row] > 0 && Scene[x + 1, row] > 0;
        }

        return isLit;
    }
}
