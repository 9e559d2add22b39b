namespace Dse.Cluster.Contracts;

internal static class Timeouts
{
    /// <summary>For calls that compute, which stay inside one silo. Leases, not timeouts, find work that is lost.</summary>
    public const string Computation = "7.00:00:00";

    /// <summary>For every other call.</summary>
    public static readonly TimeSpan Call = TimeSpan.FromSeconds(10);

    /// <summary>How long a grain holds a call that waits for news.</summary>
    public static readonly TimeSpan LongPoll = TimeSpan.FromSeconds(1);
}
