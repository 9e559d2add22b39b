namespace Dse.Cluster.Contracts;

/// <summary>The cluster's one list of runs. Silos watch it to know whom to ask for work.</summary>
[Alias("ICampaignListGrain")]
internal interface ICampaignListGrain : IGrainWithIntegerKey
{
    [Alias("Set")]
    Task SetAsync(RunKey run, bool isRunning);

    /// <summary>The runs that are going, as soon as they differ from <paramref name="known"/>, or after a while.</summary>
    [Alias("Watch")]
    Task<RunKey[]> WatchAsync(RunKey[] known);

    /// <summary>The runs that are going, and the latest that have stopped.</summary>
    [Alias("All")]
    Task<RunKey[]> AllAsync();
}
