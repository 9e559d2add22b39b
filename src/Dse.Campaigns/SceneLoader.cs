using Dse.Campaigns.Input;
using Dse.Scenes;
using Dse.Scenes.BuiltIn;
using Dse.Scenes.Formats;
using Dse.Sensors;

namespace Dse.Campaigns;

/// <summary>Reads a campaign's scene entries, and keeps their pixels by hash. Paths are relative to <paramref name="folder"/>.</summary>
internal sealed class SceneLoader(string folder, Action<string> warn)
{
    private const double DimmestLux = 1e-12;
    private const double BrightestLux = 1e12;

    private readonly Dictionary<string, (Scene Scene, double MedianLuminance)> bySource = [];

    public IEnumerable<Scene> Scenes => bySource.Values.Select(loaded => loaded.Scene).DistinctBy(scene => scene.Hash);

    /// <summary>An entry for each file that a glob matches. A name that it gives goes before each file's own.</summary>
    public IEnumerable<Node> Expand(Node node)
    {
        if (node is not Mapping entry || entry["file"] is not Scalar { Text: var pattern } file || !Glob.IsPattern(pattern) || File.Exists(Path.Combine(folder, pattern)))
        {
            return [node];
        }

        return Glob.Files(folder, pattern) is [_, ..] paths
            ? paths.Select(path => entry.OverriddenBy(new Mapping(entry.Place,
            [
                Entry.Of("file", path, file.Place),
                .. entry["name"] is { } name ? (Entry[])[Entry.Of("name", $"{name.AsText("name")}/{Path.GetFileNameWithoutExtension(path)}", name.Place)] : [],
            ])))
            : throw file.Place.Error($"no file matches {Path.Combine(folder, pattern)}.");
    }

    public SceneUse Read(Node node)
    {
        var entry = node.AsMapping("a scene", "{builtin: night_road} or {file: street.hdr, median_lux: 1}")
            .AllowOnly("a scene", "file", "builtin", "median_lux", "lux_per_unit", "name", "seed", "layer", "crop");
        double? medianLux = entry["median_lux"]?.AsPositive("median_lux", "lx"), luxPerUnit = entry["lux_per_unit"]?.AsPositive("lux_per_unit");
        if (medianLux is not null && luxPerUnit is not null)
        {
            throw entry.Place.Error("a scene has both median_lux and lux_per_unit. Keep one.");
        }

        var source = Locate(entry);
        if (!bySource.TryGetValue(source.Key, out var loaded))
        {
            bySource[source.Key] = loaded = Normalise(source.Load(), entry.Place, source.Name);
        }

        if (entry["file"] is not null && (medianLux ?? luxPerUnit) is null)
        {
            throw entry.Place.Error($"{source.Name} needs a brightness. Give median_lux, the light on the sensor at its median pixel, or lux_per_unit.");
        }

        double lux = medianLux ?? ((luxPerUnit ?? 1) * loaded.MedianLuminance);
        return lux is >= DimmestLux and <= BrightestLux
            ? new SceneUse(entry["name"]?.AsText("name") ?? source.Name, loaded.Scene.Hash, loaded.Scene.Levels.Width, loaded.Scene.Levels.Height, lux)
            : throw entry.Place.Error($"the median of {source.Name} comes to {lux:g3} lx, but must be from {DimmestLux:g} to {BrightestLux:g}.");
    }

    /// <summary>The picture that an entry names, as it is stored.</summary>
    public Plane ReadLuminance(Mapping entry) => Locate(entry).Load();

    private (string Key, string Name, Func<Plane> Load) Locate(Mapping entry)
    {
        var (key, name, load) = LocateWhole(entry);
        return entry["crop"] is { } node && SceneCrop.Read(node) is var crop ? ($"{crop} {key}", name, () => crop.Cut(load(), node.Place, name)) : (key, name, load);
    }

    private (string Key, string Name, Func<Plane> Load) LocateWhole(Mapping entry)
    {
        string? layer = entry["layer"]?.AsText("layer");
        switch (entry["file"], entry["builtin"])
        {
            case ({ } file, null) when entry["seed"] is null:
                string path = InputFile.Locate(folder, file.AsText("file"));
                return ($"file {path}\0{layer}", Path.GetFileNameWithoutExtension(path), () => InputFile.Read(path, file.Place, stream => ImageReader.Read(stream, layer, doubt => warn($"{path}: {doubt}."))));
            case (null, { } builtin) when layer is null:
                string name = builtin.AsChoice("built-in scene", BuiltInScene.All.Select(scene => scene.Name));
                long seed = entry["seed"]?.AsInteger("seed", 0, long.MaxValue) ?? 0;
                return ($"builtin {name} {seed}", name, () => BuiltInScene.All.First(scene => scene.Name == name).Draw(seed));
            default:
                throw entry.Place.Error("a scene needs either 'file' or 'builtin'. Only a file has a layer, and only a built-in scene a seed.");
        }
    }

    private (Scene, double) Normalise(Plane luminance, Place place, string name)
    {
        if (!luminance.Pixels.Any(PositiveValues.Includes))
        {
            throw place.Error($"{name} has no pixel above zero, so there is nothing to measure.");
        }

        if (luminance.Pixels.Count(pixel => pixel != 0 && !PositiveValues.Includes(pixel)) is > 0 and var invalid)
        {
            warn($"{place}: {name} has {invalid:N0} negative, infinite or NaN pixels; the metrics leave them out.");
        }

        return (Scene.FromLuminance(luminance, out double median), median);
    }
}
