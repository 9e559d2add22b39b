using Dse.Results;

namespace Dse.Cluster.Contracts;

/// <summary>The coordinator of a run, keyed by its store's location. Rows never pass through it.</summary>
[Alias("ICampaignGrain")]
internal interface ICampaignGrain : IGrainWithStringKey
{
    /// <summary>Starts the run, or resumes it. Does nothing if it is already going.</summary>
    [Alias("Start")]
    Task StartAsync(RunKey run);

    /// <summary>A shard for a free worker, or null if there is none just now.</summary>
    [Alias("Lease")]
    Task<Lease?> LeaseAsync();

    /// <summary>Returns when there may be a shard to lease, or after a while.</summary>
    [Alias("WaitForWork")]
    Task WaitForWorkAsync();

    [Alias("Report")]
    Task ReportAsync(RunKey run, ShardOutcome outcome);

    /// <summary>With <paramref name="wait"/>, returns once the run has stopped, or after a moment.</summary>
    [Alias("Status")]
    Task<RunStatus> StatusAsync(bool wait);

    [Alias("Cancel")]
    Task CancelAsync();
}

[GenerateSerializer, Immutable, Alias("Lease")]
internal sealed record Lease(RunKey Run, int Shard);

/// <summary>Progress counts design indices, which overlapping spaces can make more than the designs.</summary>
[GenerateSerializer, Immutable, Alias("RunStatus")]
internal sealed record RunStatus(RunState State, long IndicesDone, long IndicesResumed, long IndexCount, CountsJson Counts, string? Error);
