using System.Security.Cryptography;
using System.Text;
using Dse.Results;

namespace Dse.Cluster.Contracts;

/// <summary>A store and the campaign in it. It is all that a silo needs to be told: the rest is in the store.</summary>
[GenerateSerializer, Immutable, Alias("RunKey")]
internal sealed record RunKey(string Location, string CampaignHash)
{
    public static RunKey Of(StoredRun run)
    {
        var content = run.Manifest.Campaign.Where(entry => entry.Key != "name").Select(entry => $"{entry.Key}={entry.Value?.ToJsonString()}");
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{run.Manifest.ShardSize}\n{string.Join('\n', content)}"));
        return new RunKey(run.Folder.Store.Location, Convert.ToHexStringLower(hash, 0, 16));
    }
}
