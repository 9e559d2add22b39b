using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Storage;

namespace Dse.Cluster.Hosting;

/// <summary>A cluster of one inside this process. It opens no socket, so any number can share a machine.</summary>
internal sealed class EmbeddedSilo(IHost host) : IAsyncDisposable
{
    /// <summary>Only part of the silo's name: nothing listens on it.</summary>
    private const int NominalPort = 11111;

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedSilo> StartAsync(SiloSettings settings)
    {
        var host = new HostBuilder()
            .UseDse(settings, silo => silo.UseLocalhostClustering(NominalPort, gatewayPort: 0))
            .ConfigureServices(services =>
            {
                services.AddSingleton<IGrainStorage, NoStorage>();
                foreach (var listener in services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToList())
                {
                    services.Remove(listener);
                    services.AddKeyedSingleton<IConnectionListenerFactory, NoListener>(listener.ServiceKey);
                }
            })
            .Build();
        await host.StartAsync();
        return new EmbeddedSilo(host);
    }

    /// <summary>There is no one to hand over to, and the store holds all that matters, so the stop is not graceful.</summary>
    public async ValueTask DisposeAsync()
    {
        try
        {
            await host.StopAsync(new CancellationToken(canceled: true));
        }
        catch (Exception failure) when (failure is OperationCanceledException or AggregateException)
        {
        }

        host.Dispose();
    }

    private sealed class NoListener : IConnectionListenerFactory, IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> unbound = new();

        public EndPoint EndPoint { get; } = new IPEndPoint(IPAddress.Loopback, NominalPort);

        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) => new(this);

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(unbound.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            unbound.TrySetResult(null);
            return default;
        }
    }
}
