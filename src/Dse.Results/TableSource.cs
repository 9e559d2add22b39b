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
        bool isS3 = ResultStores.IsS3(location);
        if (isS3 && location.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase) && location.LastIndexOf('/') is var slash)
        {
            return new TableSource(location, new[] { await new ResultFolder(ResultStores.Open(location[..slash])).ReadTableAsync(location[(slash + 1)..], null, cancellation) }.ToAsyncEnumerable(), null);
        }

        if (!isS3 && !Directory.Exists(location))
        {
            return new TableSource(location, TableFile.ReadAsync(location, warn), null);
        }

        var folder = new ResultFolder(ResultStores.Open(location));
        if (await folder.FindManifestAsync(cancellation) is not { } manifest)
        {
            string[] names = [.. (await folder.Store.ListAsync("", cancellation)).Where(name => name.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase)).Order(StringComparer.Ordinal)];
            return names.Length > 0
                ? new TableSource(location, Read(folder, names, cancellation), null)
                : throw new BadInputException($"{location} holds neither a run nor Parquet files. Name the folder that 'dse run --out' wrote, or a file.");
        }

        if (manifest.State != RunState.Done)
        {
            warn($"the run in {location} is not finished; only the designs done so far are read.");
        }

        int[] shards = await folder.ListPartsAsync(ResultFolder.DesignsFolder, cancellation);
        return new TableSource(
            location,
            Read(folder, shards.Select(shard => ResultFolder.PartName(ResultFolder.DesignsFolder, shard)), cancellation),
            [.. (manifest.Campaign["objectives"]?.AsObject() ?? []).Select(objective => new Objective(objective.Key, (string?)objective.Value == "max"))]);
    }

    private static IAsyncEnumerable<Table> Read(ResultFolder folder, IEnumerable<string> names, CancellationToken cancellation) =>
        names.ToAsyncEnumerable().Select(async (string name, CancellationToken _) => await folder.ReadTableAsync(name, null, cancellation));
}
