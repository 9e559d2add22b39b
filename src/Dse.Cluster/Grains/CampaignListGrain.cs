using Dse.Cluster.Contracts;
using Orleans.Concurrency;

namespace Dse.Cluster.Grains;

[Reentrant]
internal sealed class CampaignListGrain : Grain, ICampaignListGrain
{
    private readonly SortedSet<string> running = new(StringComparer.Ordinal);
    private readonly Signal changed = new();

    public Task SetAsync(string location, bool isRunning)
    {
        if (isRunning ? running.Add(location) : running.Remove(location))
        {
            changed.Raise();
        }

        return Task.CompletedTask;
    }

    public async Task<string[]> WatchAsync(string[] known)
    {
        if (running.SequenceEqual(known))
        {
            await changed.WaitAsync(Timeouts.LongPoll);
        }

        return [.. running];
    }
}
