using System.Numerics;
using Dse.Sensors.Parameters;
using Dse.Sensors.Simd;
using Dse.Sensors.Simulation.Noise;

namespace Dse.Sensors.Simulation;

/// <summary>The photodiodes of one row at a time: their currents, the electrons that they collect, and noise to add to those.</summary>
internal sealed class PixelRow
{
    private const int ResponseStream = 0;

    private readonly TileFrame frame;
    private readonly float prnu, darkEs, darkLogSpread;
    private readonly float[] shotWords, shotNormals, means;

    public PixelRow(Design design, TileFrame frame)
    {
        this.frame = frame;
        (prnu, darkEs) = ((float)design[Common.Prnu], (float)design[Common.DarkCurrentEs]);
        darkLogSpread = darkEs > 0 ? (float)Math.Sqrt(Math.Log(1 + (design[Common.Dsnu] * design[Common.Dsnu]))) : 0;
        (shotWords, shotNormals, means) = (frame.NewRow<float>(), frame.NewRow<float>(), frame.NewRow<float>());
        (CurrentsEs, Electrons, Normals) = (frame.NewRow<float>(), frame.NewRow<float>(), frame.NewRow<float>());
    }

    public int Y { get; private set; }

    /// <summary>Photocurrent and dark current, with their fixed patterns.</summary>
    public float[] CurrentsEs { get; }

    public float[] Electrons { get; }

    /// <summary>Standard normal numbers of the last draw, independent of its electrons.</summary>
    public float[] Normals { get; }

    public void Select(int y)
    {
        Y = y;
        frame.Cancellation.ThrowIfCancellationRequested();
        frame.Scene.Row(y).CopyTo(CurrentsEs);
        CurrentsEs.AsSpan(frame.Width).Clear();
        bool hasPattern = prnu > 0 || darkLogSpread > 0;
        if (hasPattern)
        {
            // The dark current is log-normal: it has hot pixels, and is never negative.
            DrawNormals(frame.Key.FixedPattern, ResponseStream, shotNormals, Normals);
            Lanes.Run(new LogNormalKernel(Normals, darkLogSpread));
        }

        Span<Vector<float>> currents = CurrentsEs.Vectors(), gains = shotNormals.Vectors(), darks = Normals.Vectors();
        for (int index = 0; index < currents.Length; index++)
        {
            var flux = currents[index] * frame.MedianFluxEs;
            currents[index] = hasPattern
                ? (flux * Vector.Max(Vector<float>.Zero, Vector<float>.One + (gains[index] * prnu))) + (darks[index] * darkEs)
                : flux + new Vector<float>(darkEs);
        }
    }

    /// <summary>Draws the random numbers of a read. Each read of a frame must have its own stream.</summary>
    public void Draw(int stream)
    {
        Lanes.Run(new ThreefryKernel(frame.FrameKey, Y * frame.Width, stream, shotWords, Normals, Normals.Length));
        Lanes.Run(new NormalKernel(shotWords, shotNormals, Normals.Length));
        Lanes.Run(new NormalKernel(Normals, Normals, Normals.Length));
    }

    /// <summary>Two more rows of normal numbers for this frame.</summary>
    public void DrawNormals(int stream, float[] first, float[] second) => DrawNormals(frame.FrameKey, stream, first, second);

    /// <summary>Two rows of normal numbers that are the same in every frame. Streams start at 1.</summary>
    public void DrawFixedNormals(int stream, float[] first, float[] second) => DrawNormals(frame.Key.FixedPattern, stream, first, second);

    /// <summary>Collects for a time. After one draw, a longer time never gives fewer electrons.</summary>
    public void Collect(double timeS) => Lanes.Run(new PoissonKernel(CurrentsEs, (float)timeS, shotWords, shotNormals, Electrons, Electrons.Length));

    /// <summary>Collects for each pixel's own time.</summary>
    public void Collect(float[] timesS)
    {
        Span<Vector<float>> products = means.Vectors(), currents = CurrentsEs.Vectors(), times = timesS.Vectors();
        for (int index = 0; index < products.Length; index++)
        {
            products[index] = currents[index] * times[index];
        }

        Lanes.Run(new PoissonKernel(means, 1, shotWords, shotNormals, Electrons, Electrons.Length));
    }

    private void DrawNormals(NoiseKey key, int stream, float[] first, float[] second)
    {
        Lanes.Run(new ThreefryKernel(key, Y * frame.Width, stream, first, second, first.Length));
        Lanes.Run(new NormalKernel(first, first, first.Length));
        Lanes.Run(new NormalKernel(second, second, second.Length));
    }

    /// <summary>Turns standard normal numbers into log-normal ones of mean 1.</summary>
    private readonly struct LogNormalKernel(float[] values, float logSpread) : IKernel
    {
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int index = 0; index < values.Length; index += T.Count)
            {
                LaneMath.Exp(T.Fma(T.Load(values, index), logSpread, -logSpread * logSpread / 2)).Store(values, index);
            }
        }
    }
}
