using Dse.Campaigns.Input;
using Dse.Campaigns.Rows;
using Dse.Campaigns.Spaces;
using Dse.Exploration;
using Dse.Sensors;
using Dse.Sensors.Costs;

namespace Dse.Campaigns;

/// <summary>Checks a campaign document. Every fault is a <see cref="BadInputException"/>, found before any work.</summary>
internal sealed class CampaignReader(ArchitectureCatalog catalog, Func<Node, SceneUse> readScene, Action<string> warn)
{
    public const int DefaultFrames = 4;
    private const int MaxFrames = 100_000;

    public static readonly string[] Keys =
        ["name", "base", "spaces", "sampler", "scenes", "fidelity", "frames", "constraints", "objectives", "metrics", "technology", "seed"];

    public static Mapping Root(Node document) => document.AsMapping("a campaign", "the one that 'dse init' writes");

    public Campaign Read(Node document, string defaultName, bool needsObjectives = true)
    {
        var root = Root(document);
        CheckKeys(root);
        var spaces = ReadSpaces(root);
        if (root["sampler"] is { } sampler)
        {
            (sampler is Mapping options ? options["kind"] : sampler)?.AsChoice("sampler", ["grid"]);
            (sampler as Mapping)?.AllowOnly("the grid sampler", "kind");
        }

        var sceneEntries = root["scenes"]?.AsList() ?? [];
        var fidelity = ReadFidelity(root, hasScenes: sceneEntries.Count > 0);
        var columns = new ColumnReader(root, [.. spaces.Select(space => space.Architecture).Distinct()], catalog, sceneEntries.Count > 0 ? fidelity : null);
        return new Campaign
        {
            Name = root["name"] is { } name and not Scalar { IsNull: true } ? name.AsText("name") : defaultName,
            Spaces = spaces,
            Sampler = new GridSampler(spaces),
            Fidelity = fidelity,
            Frames = (int)(root["frames"]?.AsInteger("frames", 1, MaxFrames) ?? DefaultFrames),
            Technology = ReadTechnology(root["technology"]),
            Seed = root["seed"]?.AsInteger("seed", long.MinValue, long.MaxValue) ?? 0,
            Schema = columns.Schema,
            ExtraMetrics = columns.ReadExtraMetrics(),
            Constraints = columns.ReadConstraints(),
            Objectives = columns.ReadObjectives(needsObjectives),

            // Last, since it is the only slow step.
            Scenes = ReadScenes(sceneEntries),
        };
    }

    private static Technology ReadTechnology(Node? node) => new((node?.AsMapping("technology", "{link_bit_pj: 5}").Entries ?? []).Select(entry =>
    {
        var price = Technology.Entries.FirstOrDefault(known => known.Name == entry.Name) ?? throw entry.Key.Place.Error(
            $"unknown technology entry '{entry.Key.Text}'.{Spelling.Advice(entry.Name, Technology.Entries.Select(known => known.Name))} 'dse list technology' shows them all.");
        return (price, AssignmentReader.ReadValue(price, entry.Value));
    }));

    private Fidelity ReadFidelity(Mapping root, bool hasScenes)
    {
        if (root["fidelity"] is { } node && node.AsChoice("fidelity", ["expected", "simulated"]) == "simulated")
        {
            return hasScenes ? Fidelity.Simulated : throw node.Place.Error("simulation needs a scene, such as the built-in night_road.");
        }

        if (root["frames"] is { } frames)
        {
            warn($"{frames.Place}: frames has no effect unless the fidelity is simulated.");
        }

        return Fidelity.Expected;
    }

    private void CheckKeys(Mapping root)
    {
        if (root.Entries.FirstOrDefault(entry => SpaceReader.SpaceKeys.Contains(entry.Name) || catalog.Parameters.Any(parameter => parameter.Name == entry.Name)) is { } stray)
        {
            throw stray.Key.Place.Error($"{stray.Name} belongs under base or in one of the spaces. Check the indentation.");
        }

        root.AllowOnly("the campaign", Keys);
    }

    private DesignSpace[] ReadSpaces(Mapping root)
    {
        var shared = root["base"]?.AsMapping("base", "{adc_bits: [10, 12]}") ?? new Mapping(root.Place, []);
        var entries = root["spaces"]?.AsList() ?? [];
        if (entries.Count == 0 && (shared["architecture"] ?? shared["preset"]) is null)
        {
            throw (root["spaces"] ?? root).Place.Error("the campaign needs spaces, such as 'spaces: [{architecture: linear}]'. 'dse init' writes an example.");
        }

        var reader = new SpaceReader(catalog, shared);
        DesignSpace[] spaces = [.. entries.DefaultIfEmpty(new Mapping(shared.Place, [])).Select(entry => reader.Read(entry.AsMapping("a space", "{architecture: linear}")))];
        foreach (string warning in reader.UnusedWarnings(spaces))
        {
            warn(warning);
        }

        double size = spaces.Sum(space => space.Size);
        return size <= GridSampler.MaxDesigns
            ? spaces
            : throw (root["spaces"] ?? shared).Place.Error($"the grid has {size:g3} designs, and the limit is {GridSampler.MaxDesigns:N0}. Take fewer values.");
    }

    /// <summary>Scenes that would share a name by default are told apart by their brightness, and then by a number.</summary>
    private List<SceneUse> ReadScenes(IReadOnlyList<Node> entries)
    {
        SceneUse[] read = [.. entries.Select(readScene)];
        var scenes = new List<SceneUse>();
        foreach (var (scene, entry) in read.Zip(entries))
        {
            var given = (entry as Mapping)?["name"];
            string name = given is null && read.Count(other => other.Name == scene.Name) > 1 ? FormattableString.Invariant($"{scene.Name}@{scene.MedianLux:g4}lx") : scene.Name;
            if (scenes.Any(earlier => earlier.Name == name))
            {
                name = given is null ? $"{name}#{scenes.Count + 1}" : throw given.Place.Error($"two scenes are named '{name}'. Rename one.");
            }

            scenes.Add(scene with { Name = name });
        }

        return scenes;
    }
}
