using Dse.Sensors.Simulation.Noise;
using Dse.Sensors.Simulation.Scoring;

namespace Dse.Sensors.Simulation;

internal sealed record TileResult(ScoreSums Sums, Feedback Feedback);

/// <summary>The last frame of a simulation, whole.</summary>
internal sealed record Capture(Plane EstimateEs, Recorder Raw, SceneMetrics Metrics);

/// <summary>Runs a chip frame after frame. Where its tiles are computed is up to the caller.</summary>
internal static class Simulator
{
    /// <summary>Lets the chip settle, and then scores <paramref name="frames"/> frames together.</summary>
    public static async Task<SceneMetrics> RunAsync(
        Chip chip, int width, int height, double medianFluxEs, NoiseKey key, int frames, Func<FrameSetting, Task<TileResult[]>> captureTiles)
    {
        var sums = default(ScoreSums);
        int[] state = chip.FirstState(width, height);
        for (int frame = -chip.SettlingFrames; frame < frames; frame++)
        {
            var tiles = await captureTiles(new FrameSetting(medianFluxEs, key, frame, state));
            sums = tiles.Aggregate(sums, (sum, tile) => sum.Plus(tile.Sums));
            state = chip.NextState(state, Feedback.Combine([.. tiles.Select(tile => tile.Feedback)]));
        }

        return sums.ToMetrics(frames);
    }

    public static TileResult CaptureTile(Chip chip, TileTruth truth, FrameSetting setting, CancellationToken cancellation) =>
        CaptureTile(chip, truth, setting, null, null, cancellation);

    /// <summary>Simulates on this machine's cores. The tiles must cover the scene.</summary>
    public static SceneMetrics Run(Chip chip, IReadOnlyList<TileTruth> tiles, double medianFluxEs, NoiseKey key, int frames) => Run(
        chip, tiles[0].Scene, medianFluxEs, key, frames, setting => [.. tiles.AsParallel().Select(tile => CaptureTile(chip, tile, setting, CancellationToken.None))]);

    /// <summary>Simulates on the calling thread, and keeps the last frame. Raw maps are kept only if asked for.</summary>
    public static Capture Capture(Chip chip, TileTruth whole, double medianFluxEs, NoiseKey key, int frames, bool keepRaw = true)
    {
        var (estimate, recorder) = (new Plane(whole.Scene.Width, whole.Scene.Height), new Recorder(whole.Scene.Width, whole.Scene.Height));
        var metrics = Run(
            chip, whole.Scene, medianFluxEs, key, frames,
            setting => [CaptureTile(chip, whole, setting, keepRaw && setting.Frame == frames - 1 ? recorder : null, estimate, CancellationToken.None)]);
        return new Capture(estimate, recorder, metrics);
    }

    /// <summary>The raw maps of one frame, unscored.</summary>
    public static Recorder Record(Chip chip, TileTruth whole, FrameSetting setting)
    {
        var recorder = new Recorder(whole.Scene.Width, whole.Scene.Height);
        using var frame = new TileFrame(whole.Scene, whole.Rows, chip.HaloRows, setting) { Recorder = recorder };
        chip.Capture(frame);
        return recorder;
    }

    private static SceneMetrics Run(Chip chip, Plane scene, double medianFluxEs, NoiseKey key, int frames, Func<FrameSetting, TileResult[]> captureTiles) =>
        RunAsync(chip, scene.Width, scene.Height, medianFluxEs, key, frames, setting => Task.FromResult(captureTiles(setting))).GetAwaiter().GetResult();

    private static TileResult CaptureTile(Chip chip, TileTruth truth, FrameSetting setting, Recorder? recorder, Plane? estimate, CancellationToken cancellation)
    {
        using var frame = new TileFrame(truth.Scene, truth.Rows, chip.HaloRows, setting) { Recorder = recorder, Cancellation = cancellation };
        chip.Capture(frame);
        for (int y = frame.OwnedTop; estimate is not null && y < frame.OwnedBottom; y++)
        {
            frame.Estimates(y)[..frame.Width].CopyTo(estimate.Row(y));
            recorder?.Mask("saturated", "1 where the pixel saturated", y, frame.IsSaturated(y));
        }

        return new TileResult(setting.Frame < 0 ? default : TileScorer.Score(frame, truth, chip.Design[Parameters.Common.ExposureS]), frame.Feedback);
    }
}
