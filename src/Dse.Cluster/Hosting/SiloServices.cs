using Dse.Cluster.Work;
using Microsoft.Extensions.DependencyInjection;

namespace Dse.Cluster.Hosting;

internal static class SiloServices
{
    /// <summary>What makes a silo a Dse silo, embedded or in a cluster.</summary>
    public static ISiloBuilder AddDse(this ISiloBuilder silo, SiloSettings settings)
    {
        silo.Services.AddSingleton(settings).AddSingleton<ComputePool>().AddSingleton<SiloLibrary>().AddSingleton<ShardPuller>()
            .AddHostedService(services => services.GetRequiredService<ShardPuller>());
        return silo;
    }
}
