using Dse.Campaigns.Evaluation;
using Dse.Cluster.Contracts;

namespace Dse.Cluster.Grains;

internal static class DesignFaults
{
    /// <summary>Runs a design's own code. What it throws must become a failed row, unlike a fault of the store or the cluster.</summary>
    public static T Marking<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (DesignEvaluator.IsDesignsFault(failure))
        {
            throw new DesignFailedException($"{failure.GetType().Name}: {failure.Message}");
        }
    }
}
