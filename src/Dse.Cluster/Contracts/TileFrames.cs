using System.Runtime.InteropServices;
using Dse.Sensors.Simulation;
using Dse.Sensors.Simulation.Noise;
using Dse.Sensors.Simulation.Scoring;

namespace Dse.Cluster.Contracts;

/// <summary>A <see cref="FrameSetting"/> in a message.</summary>
[GenerateSerializer, Immutable, Alias("FrameRequest")]
internal sealed record FrameRequest(double MedianFluxEs, ulong Key, int Frame, int[] State)
{
    public static FrameRequest Of(FrameSetting setting) => new(setting.MedianFluxEs, setting.Key.Bits, setting.Frame, setting.State);

    public FrameSetting ToSetting() => new(MedianFluxEs, new NoiseKey(Key), Frame, State);
}

/// <summary>A <see cref="TileResult"/> in a message.</summary>
[GenerateSerializer, Immutable, Alias("FrameReply")]
internal sealed record FrameReply(byte[] Sums, long[] Totals, int FirstPeak, int[] Peaks)
{
    public static FrameReply Of(TileResult result)
    {
        var sums = result.Sums;
        return new(MemoryMarshal.AsBytes(new ReadOnlySpan<ScoreSums>(in sums)).ToArray(), result.Feedback.Totals, result.Feedback.FirstPeak, result.Feedback.Peaks);
    }

    public TileResult ToResult() => new(MemoryMarshal.Read<ScoreSums>(Sums), new Feedback(Totals, FirstPeak, Peaks));
}
