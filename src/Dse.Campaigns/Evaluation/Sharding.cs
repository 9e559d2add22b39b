using Dse.Sensors;

namespace Dse.Campaigns.Evaluation;

/// <summary>The campaign's design indices, cut into numbered ranges. A shard's rows depend only on the campaign and its number.</summary>
internal sealed record Sharding(long IndexCount, int ShardSize)
{
    private const int WantedShards = 64;

    public int ShardCount => (int)((IndexCount + ShardSize - 1) / ShardSize);

    /// <summary>Enough shards to share out and to lose little in a crash, yet large enough to be worth a file.</summary>
    public static Sharding For(Campaign campaign)
    {
        var (smallest, largest) = campaign.Fidelity == Fidelity.Simulated ? (1, 16) : campaign.Scenes.Count == 0 ? (2048, 16_384) : (256, 8192);
        return new Sharding(campaign.Sampler.Count, (int)Math.Clamp(campaign.Sampler.Count / WantedShards, smallest, largest));
    }

    public int SizeOf(int shard) => (int)Math.Min(ShardSize, IndexCount - ((long)shard * ShardSize));

    public IEnumerable<Design> DesignsOf(Campaign campaign, int shard) =>
        Enumerable.Range(0, SizeOf(shard)).Select(offset => campaign.Sampler.DesignAt(((long)shard * ShardSize) + offset)).OfType<Design>();
}
