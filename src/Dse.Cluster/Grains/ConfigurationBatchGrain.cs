using Dse.Campaigns;
using Dse.Campaigns.Evaluation;
using Dse.Cluster.Contracts;
using Dse.Cluster.Hosting;
using Dse.Results.Parts;
using Dse.Sensors;
using Dse.Sensors.Expectation;
using Orleans.Concurrency;

namespace Dse.Cluster.Grains;

/// <summary>A stateless worker, so that it runs on the silo that took the lease.</summary>
[StatelessWorker]
internal sealed class ConfigurationBatchGrain(SiloLibrary library, ComputePool compute) : Grain, IConfigurationBatchGrain
{
    public async Task<ShardOutcome> EvaluateAsync(RunKey run, int shard, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        try
        {
            var stored = await library.RunAsync(run);
            var campaign = stored.Campaign;
            var designs = stored.Sharding.DesignsOf(campaign, shard);
            var scorer = campaign.Fidelity == Fidelity.Simulated
                ? await SimulatedScorerAsync(run, campaign, designs, cancellation)
                : await ExpectedScorerAsync(run, campaign, designs, cancellation);
            var part = await compute.RunAsync(() => Part.MakeAsync(campaign, designs, stored.Sharding.SizeOf(shard), scorer, cancellation), cancellation).Unwrap();
            await stored.Folder.WritePartAsync(shard, part, cancellation);
            return new ShardOutcome(shard, CountsJson.Of(part.Counts), null);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            return new ShardOutcome(shard, null, failure.Message);
        }
    }

    /// <summary>Simulates beforehand, each design in a grain of its own. All are started at once, so that no worker waits between frames.</summary>
    private async Task<SceneScorer> SimulatedScorerAsync(RunKey run, Campaign campaign, IEnumerable<Design> designs, CancellationToken cancellation)
    {
        var outcomes = (from sensor in DesignEvaluator.Feasible(designs) from scene in campaign.Scenes.Index() select (Id: DesignId.Of(sensor.Design), sensor.Design, scene))
            .ToDictionary(
                job => (job.Id, job.scene.Item),
                job => GrainFactory.GetGrain<ISensorConfigurationGrain>($"{run.CampaignHash}/{job.Id}/{job.scene.Index}")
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
