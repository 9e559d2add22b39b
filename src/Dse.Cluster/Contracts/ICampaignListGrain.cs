namespace Dse.Cluster.Contracts;

/// <summary>The cluster's one list of the runs that are going. Silos watch it to know whom to ask for work.</summary>
[Alias("ICampaignListGrain")]
internal interface ICampaignListGrain : IGrainWithIntegerKey
{
    [Alias("Set")]
    Task SetAsync(string location, bool isRunning);

    /// <summary>The running campaigns' locations, as soon as they differ from <paramref name="known"/>, or after a while.</summary>
    [Alias("Watch")]
    Task<string[]> WatchAsync(string[] known);
}
