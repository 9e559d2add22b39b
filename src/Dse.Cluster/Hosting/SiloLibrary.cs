using Dse.Campaigns;
using Dse.Cluster.Contracts;
using Dse.Results;
using Dse.Results.Stores;
using Dse.Scenes;
using Dse.Scenes.Histograms;
using Dse.Sensors;
using Dse.Sensors.Expectation;

namespace Dse.Cluster.Hosting;

/// <summary>What a silo's grains share: campaigns and scenes, fetched from the store once, and the scenes' histograms.</summary>
internal sealed class SiloLibrary(SiloSettings settings, IGrainFactory grains)
{
    private readonly SharedCache<RunKey, StoredRun> runs = new();
    private readonly SharedCache<string, Scene> scenes = new();
    private readonly SharedCache<(string Hash, Neighbourhood Neighbourhood), SceneHistogram> histograms = new();

    public Task<StoredRun> RunAsync(RunKey key) => runs.GetAsync(key, async () =>
    {
        var run = await StoredRun.OpenAsync(new ResultFolder(new FolderStore(key.Location)), settings.Catalog, CancellationToken.None);
        return RunKey.Of(run) == key ? run : throw new BadInputException($"{key.Location} now holds a different campaign from the one that was started.");
    });

    public Task<Scene> SceneAsync(RunKey key, string hash) =>
        scenes.GetAsync(hash, async () => await (await RunAsync(key)).Folder.ReadSceneAsync(hash, CancellationToken.None));

    public IEnumerable<ISceneTileGrain> TilesOf(SceneUse scene) =>
        Tile.Cover(scene.WidthPx, scene.HeightPx, settings.TileRows).Select(tile => grains.GetGrain<ISceneTileGrain>(new TileKey(scene.Hash, tile).ToString()));

    public Task<SceneHistogram> HistogramAsync(RunKey key, SceneUse scene, Sensor sensor) => histograms.GetAsync((scene.Hash, sensor.Neighbourhood), async () =>
    {
        var design = DesignValues.Of(sensor.Design);
        var tiles = await Task.WhenAll(TilesOf(scene).Select(tile => tile.CountAsync(key, design)));
        return HistogramMerger.Merge(tiles.Select(tile => tile.ToCells()), (long)scene.WidthPx * scene.HeightPx);
    });
}
