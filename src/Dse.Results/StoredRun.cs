using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using Dse.Campaigns;
using Dse.Campaigns.Evaluation;
using Dse.Campaigns.Input;
using Dse.Campaigns.Rows;
using Dse.Results.Parts;
using Dse.Results.Stores;
using Dse.Sensors;

namespace Dse.Results;

/// <summary>A campaign and its folder. The parts in the folder are the only record of what is done.</summary>
internal sealed class StoredRun(ResultFolder folder, Manifest manifest, Campaign campaign)
{
    private const int MostDifferencesShown = 8;

    public ResultFolder Folder { get; } = folder;

    public Manifest Manifest { get; } = manifest;

    public Campaign Campaign { get; } = campaign;

    public Sharding Sharding { get; } = Sharding.For(campaign, manifest.ShardSize);

    public static async Task<StoredRun> OfAsync(ResultFolder folder, Manifest manifest, ArchitectureCatalog catalog, CancellationToken cancellation)
    {
        PluginLoader.CheckInstalled(catalog, CampaignReader.Root(ResolvedCampaign.ToNode(manifest.Campaign, new Place(folder.PathOf(ResultFolder.ManifestName)))));
        var list = ResolvedCampaign.ListHash(manifest.Campaign) is { } hash ? await folder.ReadListAsync(hash, catalog, cancellation) : null;
        return new StoredRun(folder, manifest, ResolvedCampaign.Read(manifest.Campaign, folder.PathOf(ResultFolder.ManifestName), catalog, list));
    }

    public static async Task<StoredRun> OpenAsync(string location, CancellationToken cancellation)
    {
        var folder = new ResultFolder(ResultStores.Open(location));
        return await OfAsync(folder, await folder.ReadManifestAsync(cancellation), ArchitectureCatalog.Installed, cancellation);
    }

    /// <summary>Readies a new folder, or one that holds a run of the same campaign. Only a folder that is Dse's own may have another replaced.</summary>
    public static async Task<StoredRun> PrepareAsync(ResultFolder folder, CampaignFile file, bool replacesAnother, CancellationToken cancellation)
    {
        var resolved = ResolvedCampaign.Write(file.Campaign);
        var stored = await folder.FindManifestAsync(cancellation);
        if (replacesAnother && (stored is null || ResolvedCampaign.Differences(stored.Campaign, resolved).Any()))
        {
            await folder.DeletePartsAsync(cancellation);
            await folder.Store.DeleteAsync(ResultFolder.FrontName, cancellation);
            stored = null;
        }

        if (stored is not null && ResolvedCampaign.Differences(stored.Campaign, resolved).ToList() is [_, ..] differences)
        {
            throw new BadInputException(
                $"{folder.Store.Location} holds a different campaign:\n  {string.Join("\n  ", differences.Take(MostDifferencesShown))}"
                + $"{(differences.Count > MostDifferencesShown ? $"\n  and {differences.Count - MostDifferencesShown} more" : "")}\nChoose another --out, or delete that folder.");
        }

        if (stored is null && await HoldsResultsAsync(folder, cancellation))
        {
            throw new BadInputException($"{folder.Store.Location} holds results but no {ResultFolder.ManifestName} that says of what. Choose another --out.");
        }

        int shardSize = Sharding.For(file.Campaign).ShardSize;
        string id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{shardSize} {resolved.ToJsonString()}")), 0, 16);
        var manifest = stored is null
            ? new Manifest(Manifest.CurrentFormat, Manifest.CurrentProduct, id, RunState.Running, Counts.None, shardSize, resolved)
            : stored with { State = RunState.Running, Campaign = resolved };
        await folder.WriteScenesAsync(file.Scenes, cancellation);
        await (file.Campaign.List is { } list ? folder.WriteListAsync(list, cancellation) : Task.CompletedTask);
        await folder.WriteManifestAsync(manifest, cancellation);
        return new StoredRun(folder, manifest, file.Campaign);
    }

    /// <summary>The shards whose files are there, rising.</summary>
    public async Task<int[]> ListShardsAsync(CancellationToken cancellation)
    {
        IEnumerable<int> shards = await Folder.ListPartsAsync(ResultFolder.DesignsFolder, cancellation);
        shards = Campaign.Scenes.Count == 0 ? shards : shards.Intersect(await Folder.ListPartsAsync(ResultFolder.ScenesFolder, cancellation));
        return [.. shards.Where(shard => shard < Sharding.ShardCount)];
    }

    /// <summary>The counts are null for a shard that must be done again: one that is damaged, of another campaign, or was set aside.</summary>
    public async IAsyncEnumerable<(int Shard, Counts? Counts)> ReadCountsAsync(IEnumerable<int> shards, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (int[] batch in shards.Chunk(ResultFolder.PartsReadAtOnce))
        {
            foreach (var pair in batch.Zip(await Task.WhenAll(batch.Select(shard => Task.Run(() => FindCountsAsync(shard, cancellation), cancellation)))))
            {
                yield return pair;
            }
        }
    }

    public Task StopAsync(RunState state, Counts counts, CancellationToken cancellation) =>
        Folder.WriteManifestAsync(Manifest with { State = state, Counts = counts }, cancellation);

    /// <summary>The one design whose id starts with <paramref name="idPrefix"/>.</summary>
    public async Task<Design> FindDesignAsync(string idPrefix, CancellationToken cancellation)
    {
        var matches = new List<(string Part, int Row)>();
        foreach (int shard in await Folder.ListPartsAsync(ResultFolder.DesignsFolder, cancellation))
        {
            string part = ResultFolder.PartName(ResultFolder.DesignsFolder, shard);
            var ids = (await Folder.ReadTableAsync(part, [RowSchema.Id.Name], cancellation))[RowSchema.Id.Name];
            matches.AddRange(Enumerable.Range(0, ids.Count).Where(row => ids.TextAt(row)?.StartsWith(idPrefix, StringComparison.OrdinalIgnoreCase) == true).Select(row => (part, row)));
            if (matches.Count > 1)
            {
                throw new BadInputException($"several designs in {Folder.Store.Location} have an id that starts with '{idPrefix}'. Give more of it.");
            }
        }

        return matches is [var (name, index)]
            ? new StoredDesigns(await Folder.ReadTableAsync(name, null, cancellation), Campaign.Catalog).At(index)
            : throw new BadInputException($"{Folder.Store.Location} has no design with the id '{idPrefix}'. Take one from the design_id column.");
    }

    private static async Task<bool> HoldsResultsAsync(ResultFolder folder, CancellationToken cancellation) =>
        (await folder.Store.ListAsync(ResultFolder.DesignsFolder, cancellation)).Count > 0
        || (await folder.ListPartsAsync(ResultFolder.ScenesFolder, cancellation)).Length > 0
        || (await folder.Store.ListAsync("", cancellation)).Contains(ResultFolder.FrontName);

    private async Task<Counts?> FindCountsAsync(int shard, CancellationToken cancellation)
    {
        try
        {
            if (Campaign.Scenes.Count > 0)
            {
                await Folder.ReadParquetAsync(ResultFolder.PartName(ResultFolder.ScenesFolder, shard), file => Task.FromResult(file.RowGroupCount), cancellation);
            }

            var counts = await Folder.ReadParquetAsync(ResultFolder.PartName(ResultFolder.DesignsFolder, shard), file => Task.FromResult(Part.CountsOf(file, Manifest.CampaignId)), cancellation);
            return counts.SetAsideShards.Count == 0 ? counts : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
