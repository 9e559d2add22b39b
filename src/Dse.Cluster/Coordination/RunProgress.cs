using System.Diagnostics;
using Dse.Cluster.Grains;
using Dse.Results;

namespace Dse.Cluster.Coordination;

/// <summary>One coordinator's knowledge of a run that is going, rebuilt from the store. It must be used from one grain's turns.</summary>
internal sealed class RunProgress
{
    private readonly int[] found;
    private readonly Signal changed = new();

    private RunProgress(StoredRun run, CampaignState state, int[] found)
    {
        (Run, this.found) = (run, found);
        Board = new ShardBoard(run.Sharding.ShardCount, found, state.Held, state.Deaths, Now);
        IndicesDone = found.Sum(shard => (long)run.Sharding.SizeOf(shard));
    }

    public static double Now => Stopwatch.GetElapsedTime(0).TotalSeconds;

    public StoredRun Run { get; }

    public ShardBoard Board { get; }

    public Counts Counts { get; private set; } = Counts.None;

    public long IndicesDone { get; private set; }

    /// <summary>A listing is enough to start leasing. The parts that it found are checked meanwhile.</summary>
    public static async Task<RunProgress> LoadAsync(StoredRun run, CampaignState state, CancellationToken cancellation) => new(run, state, await run.ListShardsAsync(cancellation));

    public void Record(int shard, string silo, Counts counts)
    {
        if (Board.Complete(shard, silo, Now))
        {
            Counts = Counts.Plus(counts);
            IndicesDone += Run.Sharding.SizeOf(shard);
            changed.Raise();
        }
    }

    /// <summary>Counts the parts that were found, and gives out again those that are damaged, set aside or of another campaign.</summary>
    public async Task CheckFoundPartsAsync(Action onReopened, CancellationToken cancellation)
    {
        await foreach (var (shard, counts) in Run.ReadCountsAsync(found, cancellation))
        {
            if (counts is not null)
            {
                Counts = Counts.Plus(counts);
                continue;
            }

            Board.Reopen(shard);
            IndicesDone -= Run.Sharding.SizeOf(shard);
            onReopened();
        }
    }

    public async Task UntilAllDoneAsync(CancellationToken cancellation)
    {
        while (Board.Remaining > 0)
        {
            await changed.Next.WaitAsync(cancellation);
        }
    }
}
