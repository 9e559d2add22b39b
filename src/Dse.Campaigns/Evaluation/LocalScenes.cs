using Dse.Scenes;
using Dse.Scenes.Histograms;
using Dse.Sensors;
using Dse.Sensors.Expectation;

namespace Dse.Campaigns.Evaluation;

/// <summary>Scores scenes on the calling thread, for commands that evaluate a few designs and need no silo.</summary>
internal sealed class LocalScenes(IReadOnlyList<Scene> scenes)
{
    private readonly Dictionary<(string Hash, Neighbourhood Neighbourhood), SceneHistogram> histograms = [];

    public Scene this[SceneUse use] => scenes.First(scene => scene.Hash == use.Hash);

    public SceneMetrics Score(Sensor sensor, SceneUse use)
    {
        var key = (use.Hash, sensor.Neighbourhood);
        if (!histograms.TryGetValue(key, out var histogram))
        {
            histograms[key] = histogram = HistogramMerger.Of(this[use].Levels, sensor.Neighbourhood);
        }

        return ExpectedScore.Of(sensor, histogram, use.MedianFluxEs(sensor.Design));
    }
}
