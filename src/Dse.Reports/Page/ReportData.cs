using System.Text.Json.Nodes;
using Dse.Campaigns;
using Dse.Campaigns.Rows;
using Dse.Campaigns.Samplers;
using Dse.Results;
using Dse.Results.Analysis;
using Dse.Results.Fronts;
using Dse.Results.Stores;
using Dse.Results.Tables;

namespace Dse.Reports.Page;

/// <summary>Gathers what the page shows. Every number of a design is the stored one; only curves and captures are computed here.</summary>
internal sealed class ReportData(StoredRun run)
{
    private const int MostFrontPoints = 3000;
    private const int MostOtherPoints = 7000;
    private const long MostWholeRowsRead = 100_000;

    private readonly Campaign campaign = run.Campaign;

    public async Task<JsonObject> BuildAsync(Counts? finalCounts, CancellationToken cancellation)
    {
        int[] shards = await run.ListShardsAsync(cancellation) is [_, ..] found ? found : throw new BadInputException($"{run.Folder.Store.Location} holds no rows yet.");
        var counts = finalCounts ?? await run.ReadCountsAsync(shards, cancellation).AggregateAsync(Counts.None, (sum, part) => sum.Plus(part.Counts ?? Counts.None), cancellation);
        var selection = new Selection(await TableSource.OfAsync(run, cancellation), campaign.Objectives, [], ignoresConstraints: false);
        var sampling = Task.Run(() => RowSample.OfAsync(run, shards, counts, null, MostWholeRowsRead, MostOtherPoints + Math.Min(counts.Front, MostOtherPoints / 10), cancellation), cancellation);
        var insights = Task.Run(() => new ReportInsights(run, selection).BuildAsync(shards, counts, cancellation), cancellation);
        var front = finalCounts is not null ? await run.Folder.ReadTableAsync(ResultFolder.FrontName, null, cancellation)
            : campaign.Objectives.Count == 0 ? (await sampling).Rows.Take([])
            : await new Selection(selection.Source, campaign.Objectives, [], ignoresConstraints: false).FrontAsync();

        // The highlights come first, and then the rest of the front.
        var highlights = Highlights.Of(front, campaign.Objectives);
        int evenCount = Math.Min(front.RowCount, MostFrontPoints);
        var shownFront = front.Take([.. highlights.Select(highlight => highlight.Row).Union(Enumerable.Range(0, evenCount).Select(place => (int)((long)place * front.RowCount / evenCount)))]);
        var captures = Task.Run(() => ReportCaptures.OfAsync(run, [.. new StoredDesigns(shownFront, campaign.Catalog).All.Take(highlights.Count)], cancellation), cancellation);

        var sample = await sampling;
        HashSet<string?> frontIds = [.. Enumerable.Range(0, front.RowCount).Select(front[RowSchema.Id.Name].TextAt)];
        var sampleIds = sample.Rows[RowSchema.Id.Name];
        var points = Table.Concat([shownFront, sample.Rows.Take([.. Enumerable.Range(0, sampleIds.Count).Where(row => !frontIds.Contains(sampleIds.TextAt(row)))])]);
        string location = run.Folder.Store.Location;
        return new JsonObject
        {
            ["name"] = campaign.Name,
            ["product"] = run.Manifest.ProductVersion,
            ["isFinished"] = finalCounts is not null,
            ["isRefined"] = campaign.Refinement is not null && finalCounts is not null && front.RowCount > 0,
            ["isExhaustive"] = campaign.Sampler is GridSampler or DesignList,
            ["from"] = ResultStores.IsS3(location) ? location : ".",
            ["fidelity"] = campaign.Fidelity.ToString().ToLowerInvariant(),
            ["scenes"] = JsonList.Of(campaign.Scenes, scene => new JsonObject { ["name"] = scene.Name, ["lux"] = scene.MedianLux }),
            ["objectives"] = JsonList.Of(campaign.Objectives, objective => new JsonObject { ["name"] = objective.Column, ["direction"] = objective.Direction }),
            ["counts"] = CountsOf(counts, front),
            ["highlights"] = JsonList.Of(highlights, highlight => JsonList.Of(highlight.Reasons, reason => reason)),
            ["caveats"] = JsonList.Of(Caveats.Of(campaign, front, highlights), caveat => caveat),
            ["frontShown"] = shownFront.RowCount,
            ["partsRead"] = sample.PartsRead,
            ["parts"] = sample.Parts,
            ["ids"] = JsonList.Of(Enumerable.Range(0, points.RowCount).Select(points[RowSchema.Id.Name].TextAt), id => id),
            ["columns"] = ReportColumns.Of(campaign, points),
            ["curves"] = JsonList.Of(new StoredDesigns(points, campaign.Catalog).All.AsParallel().AsOrdered().Select(CurveOutline.Encode), curve => curve),
            ["chips"] = ReportColumns.OfPresets(campaign),
            ["published"] = PublishedChips.ToJson(),
            ["captures"] = await captures,
            ["insights"] = await insights,
        };
    }

    private JsonObject CountsOf(Counts counts, Table front) => new()
    {
        ["designs"] = counts.Designs,
        ["ok"] = counts.Ok,
        ["infeasible"] = counts.Infeasible,
        ["failed"] = counts.Failed,
        ["meetConstraints"] = counts.MeetConstraints,
        ["front"] = front.RowCount,
        ["frontByArchitecture"] = Tally(Enumerable.Range(0, front.RowCount).Select(front["architecture"].TextAt).CountBy(name => name ?? "").Select(named => (named.Key, (long)named.Value))),
        ["reasons"] = Tally(counts.InfeasibleReasons.Select(reason => (reason.Key, reason.Value))),
        ["constraints"] = JsonList.Of(campaign.Constraints.Zip(counts.Constraints), constraint => new JsonArray(constraint.First.Text, constraint.Second.Met, constraint.Second.MetWithEarlier)),
    };

    private static JsonArray Tally(IEnumerable<(string Name, long Count)> counts) => JsonList.Of(counts.OrderByDescending(named => named.Count), named => new JsonArray(named.Name, named.Count));
}
