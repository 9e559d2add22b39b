using Dse.Campaigns;
using Dse.Exploration.Fronts;
using Dse.Results.Stores;
using Dse.Results.Tables;

namespace Dse.Results;

/// <summary>Rows to analyse, in pieces: a run's designs, a folder of Parquet files, or one file. Only a run has objectives.</summary>
internal sealed record TableSource(string Name, IAsyncEnumerable<Table> Pieces, IReadOnlyList<Objective>? Objectives)
{
    public static async Task<TableSource> OpenAsync(string location, Action<string> warn, CancellationToken cancellation)
    {
        if (!Directory.Exists(location))
        {
            return new TableSource(location, TableFile.ReadAsync(location, warn), null);
        }

        var folder = new ResultFolder(new FolderStore(location));
        if (await folder.FindManifestAsync(cancellation) is not { } manifest)
        {
            string[] files = [.. Directory.GetFiles(location, "*.parquet").Order(StringComparer.Ordinal)];
            return files.Length > 0
                ? new TableSource(location, files.ToAsyncEnumerable().SelectMany(file => TableFile.ReadAsync(file, warn)), null)
                : throw new BadInputException($"{location} holds neither a run nor Parquet files. Name the folder that 'dse run --out' wrote, or a file.");
        }

        if (manifest.State != RunState.Done)
        {
            warn($"the run in {location} is not finished; only the designs done so far are read.");
        }

        int[] shards = await folder.ListPartsAsync(ResultFolder.DesignsFolder, cancellation);
        return new TableSource(
            location,
            shards.ToAsyncEnumerable().Select(async (int shard, CancellationToken _) =>
                await folder.ReadTableAsync(ResultFolder.PartName(ResultFolder.DesignsFolder, shard), null, cancellation)),
            [.. (manifest.Campaign["objectives"]?.AsObject() ?? []).Select(objective => new Objective(objective.Key, (string?)objective.Value == "max"))]);
    }
}
