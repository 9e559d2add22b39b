using Dse.Campaigns;
using Dse.Cluster.Contracts;
using Dse.Cluster.Hosting;
using Dse.Results;
using Dse.Results.Stores;

namespace Dse.Cluster;

/// <summary>Runs a campaign to its end, or until it is cancelled or cannot go on.</summary>
internal static class CampaignRunner
{
    public static async Task<(StoredRun Run, RunStatus Status)> RunEmbeddedAsync(
        CampaignFile file, FolderStore store, SiloSettings settings, Action<RunStatus> onProgress, CancellationToken cancellation)
    {
        using var held = store.Lock();
        var run = await StoredRun.PrepareAsync(new ResultFolder(store), file, cancellation);
        await using var silo = await EmbeddedSilo.StartAsync(settings);
        var campaign = silo.Grains.GetGrain<ICampaignGrain>(store.Location);
        await campaign.StartAsync(RunKey.Of(run));
        while (true)
        {
            if (cancellation.IsCancellationRequested)
            {
                await campaign.CancelAsync();
            }

            var status = await campaign.StatusAsync(wait: true);
            onProgress(status);
            if (status.State != RunState.Running)
            {
                return (run, status);
            }
        }
    }
}
