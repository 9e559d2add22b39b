using Dse.Scenes;

namespace Dse.Campaigns;

/// <summary>A campaign with the pixels of its scenes.</summary>
internal sealed record CampaignFile(Campaign Campaign, IReadOnlyList<Scene> Scenes);
