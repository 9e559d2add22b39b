using Microsoft.Extensions.Hosting;

namespace Dse.Cluster.Hosting;

/// <summary>Leaves Ctrl-C and SIGTERM to the program, which the default lifetime would take over.</summary>
internal sealed class CallersLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
