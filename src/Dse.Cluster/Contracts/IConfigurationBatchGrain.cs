namespace Dse.Cluster.Contracts;

/// <summary>A shard of a run: designs that cost too little for a grain each.</summary>
[Alias("IConfigurationBatchGrain")]
internal interface IConfigurationBatchGrain : IGrainWithStringKey
{
    /// <summary>Evaluates the shard and writes its part. Doing so twice is harmless.</summary>
    [Alias("Evaluate"), ResponseTimeout(Timeouts.Computation)]
    Task<ShardOutcome> EvaluateAsync(RunKey run, int shard, CancellationToken cancellation);
}

/// <summary>The counts of the part that was written, or why none was.</summary>
[GenerateSerializer, Immutable, Alias("ShardOutcome")]
internal sealed record ShardOutcome(int Shard, CountsJson? Counts, string? Error);
