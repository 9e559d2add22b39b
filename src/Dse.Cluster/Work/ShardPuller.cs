using Dse.Cluster.Contracts;
using Dse.Cluster.Grains;
using Dse.Cluster.Hosting;
using Microsoft.Extensions.Hosting;

namespace Dse.Cluster.Work;

/// <summary>Takes a lease whenever one of this silo's workers is free.</summary>
internal sealed class ShardPuller(IGrainFactory grains, SiloSettings settings) : BackgroundService
{
    private readonly Signal listChanged = new();
    private volatile string[] locations = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(Enumerable.Range(0, settings.Workers).Select(_ => WorkAsync(stoppingToken)).Append(WatchAsync(stoppingToken)));

    private async Task WatchAsync(CancellationToken stopping)
    {
        while (true)
        {
            locations = await grains.GetGrain<ICampaignListGrain>(0).WatchAsync(locations).WaitAsync(stopping);
            listChanged.Raise();
        }
    }

    private async Task WorkAsync(CancellationToken stopping)
    {
        while (true)
        {
            var news = listChanged.Next;
            if (locations is not [var location, ..] || await grains.GetGrain<ICampaignGrain>(location).LeaseAsync().WaitAsync(stopping) is not { } lease)
            {
                await news.WaitAsync(stopping);
                continue;
            }

            var outcome = await grains.GetGrain<IConfigurationBatchGrain>($"{lease.Run.CampaignHash}/{lease.Shard}").EvaluateAsync(lease.Run, lease.Shard, stopping).WaitAsync(stopping);
            await grains.GetGrain<ICampaignGrain>(location).ReportAsync(lease.Run, outcome).WaitAsync(stopping);
        }
    }
}
