using Dse.Campaigns.Input;
using Dse.Scenes;
using Dse.Sensors;

namespace Dse.Campaigns;

/// <summary>A campaign read from a file, with the pixels of its scenes.</summary>
internal sealed record CampaignFile(Campaign Campaign, IReadOnlyList<Scene> Scenes)
{
    public static CampaignFile Load(string path, ArchitectureCatalog catalog, Action<string> warn)
    {
        var document = YamlDocument.Load(path, warn);
        var scenes = new SceneLoader(Path.GetDirectoryName(path) ?? "", warn);
        var campaign = new CampaignReader(catalog, scenes.Read, warn).Read(document, Path.GetFileNameWithoutExtension(path));
        return new CampaignFile(campaign, [.. scenes.Scenes]);
    }
}
