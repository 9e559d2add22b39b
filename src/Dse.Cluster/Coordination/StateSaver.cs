using Dse.Cluster.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Storage;

namespace Dse.Cluster.Coordination;

/// <summary>Writes a reentrant grain's state one write at a time. Callers that arrive during a write share the next.</summary>
internal sealed class StateSaver(Func<Task> write, Action deactivate, ILogger log)
{
    private Task<bool> current = Task.FromResult(true);
    private Task<bool>? queued;

    /// <summary>Set after a change that can wait, and after a write that failed.</summary>
    public bool IsDirty { get; set; }

    /// <summary>False if the write failed. Work goes on while Redis is away, since the store is the record.</summary>
    public Task<bool> SaveAsync() => current.IsCompleted && queued is null ? current = WriteAsync() : queued ??= WriteAfterAsync(current);

    /// <summary>For a change that must not be lost. The caller's caller retries.</summary>
    public async Task SaveOrThrowAsync()
    {
        if (!await SaveAsync())
        {
            throw new OrleansException("The cluster's state could not be written to Redis.");
        }
    }

    private async Task<bool> WriteAfterAsync(Task<bool> earlier)
    {
        await earlier;
        queued = null;
        return await (current = WriteAsync());
    }

    private async Task<bool> WriteAsync()
    {
        try
        {
            IsDirty = false;
            await write();
            return true;
        }
        catch (InconsistentStateException)
        {
            // Another activation has written, or a write that seemed to fail did not. A fresh one will read what is there.
            deactivate();
            return false;
        }
        catch (Exception failure)
        {
            log.StateNotSaved(failure.Message);
            IsDirty = true;
            return false;
        }
    }
}
