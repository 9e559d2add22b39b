using Dse.Cluster.Contracts;
using Dse.Cluster.Hosting;
using Dse.Results;
using Dse.Results.Stores;
using Orleans.Concurrency;

namespace Dse.Cluster.Grains;

[Reentrant]
internal sealed class CampaignGrain(SiloLibrary library) : Grain, ICampaignGrain
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(200);

    private readonly Signal stopped = new();
    private readonly HashSet<int> done = [];
    private RunKey? key;
    private StoredRun? run;
    private RunState state = RunState.Interrupted;
    private Counts counts = Counts.None;
    private int nextShard;
    private long indicesDone, indicesResumed;
    private string? error;

    private ICampaignListGrain List => GrainFactory.GetGrain<ICampaignListGrain>(0);

    public async Task StartAsync(RunKey run)
    {
        (key, this.run) = (run, await library.RunAsync(run));
        state = RunState.Running;
        RunAsync(this.run).Ignore();
    }

    public Task<Lease?> LeaseAsync()
    {
        while (done.Contains(nextShard))
        {
            nextShard++;
        }

        return Task.FromResult(state == RunState.Running && key is not null && nextShard < run?.Sharding.ShardCount ? new Lease(key, nextShard++) : null);
    }

    public Task WaitForWorkAsync() => stopped.WaitAsync(Timeouts.LongPoll);

    public async Task ReportAsync(RunKey run, ShardOutcome outcome)
    {
        if (state != RunState.Running || this.run is not { } stored)
        {
            return;
        }

        if (outcome.Counts is null)
        {
            await StopAsync(RunState.Failed, outcome.Error);
            return;
        }

        Record(stored, outcome.Shard, outcome.Counts.ToCounts());
        FinishIfDoneAsync(stored).Ignore();
    }

    public async Task<RunStatus> StatusAsync(bool wait)
    {
        if (wait && state == RunState.Running)
        {
            await stopped.WaitAsync(StatusInterval);
        }

        return new RunStatus(state, indicesDone, indicesResumed, run?.Sharding.IndexCount ?? 0, CountsJson.Of(counts), error);
    }

    public Task CancelAsync() => StopAsync(RunState.Interrupted, null);

    private async Task RunAsync(StoredRun stored)
    {
        await GuardAsync(async () =>
        {
            await foreach (var (shard, shardCounts) in stored.DoneShardsAsync(CancellationToken.None))
            {
                Record(stored, shard, shardCounts);
                indicesResumed = indicesDone;
            }

            await List.SetAsync(this.GetPrimaryKeyString(), isRunning: true);
        });
        await FinishIfDoneAsync(stored);
    }

    private void Record(StoredRun stored, int shard, Counts shardCounts)
    {
        if (done.Add(shard))
        {
            counts = counts.Plus(shardCounts);
            indicesDone += stored.Sharding.SizeOf(shard);
        }
    }

    private Task FinishIfDoneAsync(StoredRun stored) => done.Count < stored.Sharding.ShardCount ? Task.CompletedTask : GuardAsync(async () =>
    {
        counts = await Task.Run(() => stored.FinishAsync(CancellationToken.None));
        await StopAsync(RunState.Done, null);
    });

    private async Task GuardAsync(Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (Exception failure)
        {
            await StopAsync(RunState.Failed, failure.Message);
        }
    }

    private async Task StopAsync(RunState finalState, string? cause)
    {
        if (state != RunState.Running || run is null)
        {
            return;
        }

        try
        {
            await (finalState == RunState.Done ? Task.CompletedTask : run.StopAsync(finalState, counts, CancellationToken.None));
        }
        catch (StoreException)
        {
            // The manifest then still says running, which resumes just as well.
        }

        (state, error) = (finalState, cause);
        stopped.Raise();
        await List.SetAsync(this.GetPrimaryKeyString(), isRunning: false);
    }
}
