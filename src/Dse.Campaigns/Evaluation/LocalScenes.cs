using Dse.Scenes;
using Dse.Scenes.Histograms;
using Dse.Sensors;
using Dse.Sensors.Expectation;
using Dse.Sensors.Simulation;
using Dse.Sensors.Simulation.Scoring;

namespace Dse.Campaigns.Evaluation;

/// <summary>Scores a campaign's scenes in this process, for commands that evaluate a few designs and need no silo.</summary>
internal sealed class LocalScenes(Campaign campaign, IReadOnlyList<Scene> scenes)
{
    private readonly Dictionary<(string Hash, Neighbourhood Neighbourhood), SceneHistogram> histograms = [];
    private readonly Dictionary<string, TileTruth[]> tiles = [];

    public Scene this[SceneUse use] => scenes.First(scene => scene.Hash == use.Hash);

    public SceneMetrics Score(Sensor sensor, SceneUse use) => campaign.Fidelity == Fidelity.Simulated ? Simulate(sensor.Design, use) : Expect(sensor, use);

    public SceneMetrics Expect(Sensor sensor, SceneUse use)
    {
        var key = (use.Hash, sensor.Neighbourhood);
        if (!histograms.TryGetValue(key, out var histogram))
        {
            histograms[key] = histogram = HistogramMerger.Of(this[use].Levels, sensor.Neighbourhood);
        }

        return ExpectedScore.Of(sensor, histogram, use.MedianFluxEs(sensor.Design));
    }

    private SceneMetrics Simulate(Design design, SceneUse use)
    {
        if (!tiles.TryGetValue(use.Hash, out var truths))
        {
            tiles[use.Hash] = truths = [.. Tile.Cover(use.WidthPx, use.HeightPx).AsParallel().AsOrdered().Select(this[use].TruthOf)];
        }

        return Simulator.Run(design.BuildChip(), truths, use.MedianFluxEs(design), campaign.NoiseKeyOf(use), campaign.Frames);
    }
}
