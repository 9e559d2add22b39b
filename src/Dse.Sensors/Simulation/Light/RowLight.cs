namespace Dse.Sensors.Simulation.Light;

/// <summary>The levels that reach a row's storage nodes in a window of time, when the scene changes or a gate sorts the charge.</summary>
internal sealed class RowLight(TileFrame frame)
{
    private readonly float[] piece = frame.NewRow<float>(), shares = frame.NewRow<float>();
    private readonly Dictionary<float, float[]> byTime = [];
    private readonly List<float[]> rows = [];
    private int rowOfTimes = -1;

    public void Mean(int y, double fromS, double toS, float[] levels)
    {
        if (frame.Gate is not { } gate)
        {
            Ungated(y, fromS, toS, levels);
            return;
        }

        Array.Clear(levels);
        for (double startS = fromS, endS; startS < toS; startS = endS)
        {
            endS = Math.Min(toS, gate.SharesAt(y, startS, shares));
            Ungated(y, startS, endS, piece);
            var sums = levels.Vectors();
            for (int index = 0; index < sums.Length; index++)
            {
                sums[index] += piece.Vectors()[index] * shares.Vectors()[index] * (float)((endS - startS) / (toS - fromS));
            }
        }
    }

    /// <summary>Each pixel has a window of its own length. They all start at 0, or all end at <paramref name="commonEndS"/>. A row has few lengths.</summary>
    public void Mean(int y, float[] timesS, double? commonEndS, float[] levels)
    {
        if (y != rowOfTimes)
        {
            byTime.Clear();
            rowOfTimes = y;
        }

        float[] means = [];
        levels.AsSpan(frame.Width).Clear();
        for (int x = 0; x < frame.Width; x++)
        {
            if (x == 0 || timesS[x] != timesS[x - 1])
            {
                means = byTime.GetValueOrDefault(timesS[x]) ?? Remember(y, timesS[x], commonEndS - timesS[x] ?? 0);
            }

            levels[x] = means[x];
        }
    }

    private float[] Remember(int y, float timeS, double fromS)
    {
        if (rows.Count == byTime.Count)
        {
            rows.Add(frame.NewRow<float>());
        }

        float[] means = rows[byTime.Count];
        Mean(y, fromS, fromS + timeS, means);
        return byTime[timeS] = means;
    }

    private void Ungated(int y, double fromS, double toS, float[] levels)
    {
        if (frame.Light is { } light)
        {
            light.Mean(y, fromS, toS, levels);
        }
        else
        {
            frame.Scene.Row(y).CopyTo(levels);
        }
    }
}
