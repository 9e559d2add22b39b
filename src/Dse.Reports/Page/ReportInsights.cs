using System.Text.Json.Nodes;
using Dse.Campaigns.Samplers;
using Dse.Results;
using Dse.Results.Analysis;

namespace Dse.Reports.Page;

/// <summary>Sensitivity for a grid or a sample, and convergence for a search.</summary>
internal sealed class ReportInsights(StoredRun run, Selection selection)
{
    private const long MostRowsRead = 1_000_000;
    private const long MostRowsKept = 30_000;
    private const int ConvergenceSteps = 25;

    public async Task<JsonObject> BuildAsync(IReadOnlyList<int> shards, Counts counts, CancellationToken cancellation)
    {
        var campaign = run.Campaign;
        if (campaign.Sampler is SearchSampler)
        {
            var convergence = await Convergence.OfAsync(selection, new double?[campaign.Objectives.Count], campaign.Objectives.Count > 3 ? ConvergenceSteps / 3 : ConvergenceSteps);
            return new JsonObject { ["convergence"] = JsonList.Of(convergence?.Steps ?? [], step => new JsonArray(step.Generation, step.Volume, step.FrontRows)) };
        }

        // The designs of a table or a stream were chosen, so their parameters are not independent.
        if (campaign.Sampler is not (GridSampler or DrawnSampler) || counts.Ok < 2)
        {
            return [];
        }

        string[] columns = ["architecture", .. campaign.VariedParameters().Select(parameter => parameter.Name), .. campaign.Objectives.Select(objective => objective.Column)];
        var rows = (await RowSample.OfAsync(run, shards, counts, columns, MostRowsRead, MostRowsKept, cancellation)).Rows;
        rows = rows.Take([.. rows.Losses(campaign.Objectives).Index().Where(row => !Array.Exists(row.Item, double.IsNaN)).Select(row => row.Index)]);
        var drivers = Drivers.Of(rows, selection, []).Where(driver => driver.Indices.FirstOrder is not null);
        return new JsonObject
        {
            ["rows"] = rows.RowCount,
            ["drivers"] = JsonList.Of(drivers, driver => new JsonObject
            {
                ["architecture"] = driver.Architecture,
                ["objective"] = driver.Objective,
                ["parameter"] = driver.Parameter,
                ["alone"] = driver.Indices.FirstOrder,
                ["total"] = driver.Indices.Total,
            }),
        };
    }
}
