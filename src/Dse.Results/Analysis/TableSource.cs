using Dse.Campaigns;
using Dse.Results.Stores;
using Dse.Results.Tables;
using Dse.Sensors;

namespace Dse.Results.Analysis;

/// <summary>Rows to analyse: a run's designs, a folder of Parquet files, or one file.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Read">The rows in pieces, as often as asked. Given the columns that are needed, it may leave out the others.</param>
/// <param name="Campaign">If it is a run.</param>
internal sealed record TableSource(string Name, Func<IReadOnlyCollection<string>?, IAsyncEnumerable<Table>> Read, Campaign? Campaign = null)
{
    public static async Task<TableSource> OpenAsync(string location, Action<string> warn, CancellationToken cancellation)
    {
        bool isS3 = ResultStores.IsS3(location);
        if (isS3 && location.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase) && location.LastIndexOf('/') is var slash)
        {
            return Of(location, new ResultFolder(ResultStores.Open(location[..slash])), [location[(slash + 1)..]], null, cancellation);
        }

        if (!isS3 && !Directory.Exists(location))
        {
            // Kept, since a pipe can be read only once and a large CSV is slow to.
            var pieces = await TableFile.ReadAsync(location, warn).ToListAsync(cancellation);
            return new TableSource(location, _ => pieces.ToAsyncEnumerable());
        }

        var folder = new ResultFolder(ResultStores.Open(location));
        if (await folder.FindManifestAsync(cancellation) is not { } manifest)
        {
            string[] names = [.. (await folder.Store.ListAsync("", cancellation)).Where(name => name.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase)).Order(StringComparer.Ordinal)];
            return names.Length > 0
                ? Of(location, folder, names, null, cancellation)
                : throw new BadInputException($"{location} holds neither a run nor Parquet files. Name the folder that 'dse run --out' wrote, or a file.");
        }

        if (manifest.State != RunState.Done)
        {
            warn($"the run in {location} is not finished; only the designs done so far are read.");
        }

        return await OfAsync(await StoredRun.OfAsync(folder, manifest, ArchitectureCatalog.Installed, cancellation), cancellation) with { Name = location };
    }

    public static async Task<TableSource> OfAsync(StoredRun run, CancellationToken cancellation) => Of(
        run.Folder.Store.Location, run.Folder,
        [.. (await run.Folder.ListPartsAsync(ResultFolder.DesignsFolder, cancellation)).Select(shard => ResultFolder.PartName(ResultFolder.DesignsFolder, shard))], run.Campaign, cancellation);

    private static TableSource Of(string name, ResultFolder folder, string[] files, Campaign? campaign, CancellationToken cancellation) => new(
        name, columns => files.ToAsyncEnumerable().Select(async (string file, CancellationToken _) => await folder.ReadTableAsync(file, campaign is null ? null : columns, cancellation)), campaign);
}
