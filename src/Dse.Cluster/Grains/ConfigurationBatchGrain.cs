using System.Diagnostics;
using Dse.Campaigns;
using Dse.Campaigns.Evaluation;
using Dse.Cluster.Contracts;
using Dse.Cluster.Hosting;
using Dse.Results;
using Dse.Results.Parts;
using Dse.Sensors;
using Dse.Sensors.Expectation;
using Orleans.Concurrency;

namespace Dse.Cluster.Grains;

/// <summary>A stateless worker, so that it runs on the silo that took the lease.</summary>
[StatelessWorker]
internal sealed class ConfigurationBatchGrain(SiloLibrary library, ComputePool compute) : Grain, IConfigurationBatchGrain
{
    public async Task<ShardOutcome> EvaluateAsync(Lease lease, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        using var span = Telemetry.StartSpan("shard", lease.TraceParent)?.SetTag("dse.shard", lease.Shard);
        var clock = Stopwatch.StartNew();
        try
        {
            var stored = await library.RunAsync(lease.Run);
            var part = await (lease.Kind == LeaseKind.SetAside
                ? compute.RunAsync(() => Part.SetAsideAsync(stored, lease.Shard, cancellation), cancellation).Unwrap()
                : MakePartAsync(stored, lease, cancellation));
            await stored.Folder.WritePartAsync(lease.Shard, part, cancellation);
            Telemetry.CountShard(part.Counts, clock.Elapsed);
            return new ShardOutcome(lease.Shard, CountsJson.Of(part.Counts));
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            span?.SetStatus(ActivityStatusCode.Error, failure.Message);
            return new ShardOutcome(lease.Shard, Trouble: Trouble.Of(failure));
        }
    }

    private async Task<Part> MakePartAsync(StoredRun stored, Lease lease, CancellationToken cancellation)
    {
        // Fetched here, since a fault of the store would lose its type on the way back from a tile.
        var campaign = stored.Campaign;
        await Task.WhenAll(campaign.Scenes.Select(scene => library.SceneAsync(lease.Run, scene.Hash))).WaitAsync(cancellation);
        var designs = stored.Sharding.DesignsOf(campaign, lease.Shard);
        var scorer = campaign.Fidelity == Fidelity.Simulated
            ? await SimulatedScorerAsync(lease.Run, campaign, designs, cancellation)
            : await ExpectedScorerAsync(lease.Run, campaign, designs, cancellation);
        return await compute.RunAsync(() => Part.MakeAsync(campaign, lease.Run.CampaignId, designs, stored.Sharding.SizeOf(lease.Shard), scorer, cancellation), cancellation).Unwrap();
    }

    /// <summary>Simulates beforehand, each design in a grain of its own. All are started at once, so that no worker waits between frames.</summary>
    private async Task<SceneScorer> SimulatedScorerAsync(RunKey run, Campaign campaign, IEnumerable<Design> designs, CancellationToken cancellation)
    {
        var outcomes = (from sensor in DesignEvaluator.Feasible(designs) from scene in campaign.Scenes.Index() select (Id: DesignId.Of(sensor.Design), sensor.Design, scene))
            .ToDictionary(
                job => (job.Id, job.scene.Item),
                job => GrainFactory.GetGrain<ISensorConfigurationGrain>($"{run.CampaignId}/{job.Id}/{job.scene.Index}")
                    .SimulateAsync(run, DesignValues.Of(job.Design), job.scene.Index, cancellation));
        await Task.WhenAll(outcomes.Values).WaitAsync(cancellation);
        return (sensor, scene) => outcomes[(DesignId.Of(sensor.Design), scene)].Result.ToMetrics();
    }

    /// <summary>Fetches beforehand every histogram that the designs need, so that the evaluation never waits.</summary>
    private async Task<SceneScorer> ExpectedScorerAsync(RunKey run, Campaign campaign, IEnumerable<Design> designs, CancellationToken cancellation)
    {
        var sensors = campaign.Scenes.Count == 0 ? [] : await compute.RunAsync(
            () => DesignEvaluator.Feasible(designs).DistinctBy(sensor => sensor.Neighbourhood).ToArray(), cancellation);
        var histograms = (from scene in campaign.Scenes.DistinctBy(scene => scene.Hash) from sensor in sensors select (scene, sensor))
            .ToDictionary(pair => (pair.scene.Hash, pair.sensor.Neighbourhood), pair => library.HistogramAsync(run, pair.scene, pair.sensor));
        await Task.WhenAll(histograms.Values).WaitAsync(cancellation);
        return (sensor, scene) => ExpectedScore.Of(sensor, histograms[(scene.Hash, sensor.Neighbourhood)].Result, scene.MedianFluxEs(sensor.Design));
    }
}
