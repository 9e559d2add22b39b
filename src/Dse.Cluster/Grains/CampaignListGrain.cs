using Dse.Cluster.Contracts;
using Dse.Cluster.Coordination;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Dse.Cluster.Grains;

[Reentrant, GrainType("campaign-list")]
internal sealed class CampaignListGrain : Grain, ICampaignListGrain
{
    private const int MostStoppedKept = 20;

    private readonly IPersistentState<CampaignListState> list;
    private readonly StateSaver saver;
    private readonly Signal changed = new();

    public CampaignListGrain([PersistentState("list")] IPersistentState<CampaignListState> list, ILogger<CampaignListGrain> log) =>
        (this.list, saver) = (list, new StateSaver(() => list.WriteStateAsync(), DeactivateOnIdle, log));

    public Task SetAsync(RunKey run, bool isRunning)
    {
        if (list.State.Running.Contains(run) != isRunning)
        {
            IEnumerable<RunKey> With(IEnumerable<RunKey> runs, bool belongs) => runs.Where(other => other.Location != run.Location).Concat(belongs ? [run] : []);
            list.State = list.State with { Running = [.. With(list.State.Running, isRunning)], Stopped = [.. With(list.State.Stopped, !isRunning).TakeLast(MostStoppedKept)] };
            saver.IsDirty = true;
            changed.Raise();
        }

        return saver.IsDirty ? saver.SaveOrThrowAsync() : Task.CompletedTask;
    }

    public async Task<RunKey[]> WatchAsync(RunKey[] known)
    {
        if (list.State.Running.SequenceEqual(known))
        {
            await changed.WaitAsync(Timeouts.LongPoll);
        }

        return [.. list.State.Running];
    }

    public Task<RunKey[]> AllAsync() => Task.FromResult<RunKey[]>([.. list.State.Stopped, .. list.State.Running]);
}
