using Dse.Campaigns.Evaluation;
using Dse.Cluster.Contracts;
using Dse.Cluster.Hosting;
using Orleans.Concurrency;

namespace Dse.Cluster.Grains;

/// <summary>A stateless worker, so that it runs on the silo that the client's call reached.</summary>
[StatelessWorker(1), Reentrant]
internal sealed class StreamGrain(SiloLibrary library, ComputePool compute, SceneScorers scorers) : Grain, IStreamGrain
{
    public async Task<RowReply?> EvaluateAsync(RunKey run, DesignValues design, Dictionary<string, byte[]>? files, CancellationToken cancellation)
    {
        if (await library.SentRunAsync(run, files) is not { Campaign: var campaign })
        {
            return null;
        }

        var given = design.ToDesign(campaign.Catalog);
        var scorer = await scorers.PrepareAsync(run, campaign, [given], cancellation);
        return await compute.RunAsync(() => RowReply.Of(DesignEvaluator.Evaluate(campaign, given, scorer)), cancellation);
    }
}
