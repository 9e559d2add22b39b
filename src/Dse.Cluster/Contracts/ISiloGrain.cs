namespace Dse.Cluster.Contracts;

/// <summary>One silo's own answers, keyed by its address. The caller must ask for it to be placed there.</summary>
[Alias("ISiloGrain")]
internal interface ISiloGrain : IGrainWithStringKey
{
    [Alias("Describe")]
    Task<SiloStatusReport> DescribeAsync();

    /// <summary>Why this silo cannot read and write the run's store, or null.</summary>
    [Alias("Check")]
    Task<string?> CheckAsync(RunKey run);
}

[GenerateSerializer, Immutable, Alias("SiloStatusReport")]
internal sealed record SiloStatusReport(string Endpoint, int ProcessId, int Workers, int Busy, long ShardsDone);
