using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Dse.Campaigns.Evaluation;
using Dse.Results;
using Dse.Results.Stores;

namespace Dse.Reports.Page;

/// <summary>report.html: the template, plotly.js, the page's scripts and the run's data, in one file.</summary>
internal static class ReportPage
{
    public const string FileName = "report.html";

    private static readonly string[] Scripts = ["data.js", "answer.js", "explorer.js", "comparison.js", "insights.js", "start.js"];

    /// <summary><paramref name="counts"/> are null if the run is not finished.</summary>
    public static async Task WriteAsync(StoredRun run, Counts? counts, CancellationToken cancellation) =>
        await run.Folder.Store.WriteAsync(FileName, Assemble(await new ReportData(run).BuildAsync(counts, cancellation)), cancellation);

    /// <summary>A fault in a picture must not cost a run its results, so it goes on the page instead.</summary>
    public static async Task WriteOrExplainAsync(StoredRun run, Counts counts, CancellationToken cancellation)
    {
        try
        {
            await WriteAsync(run, counts, cancellation);
        }
        catch (Exception failure) when (failure is not StoreException && DesignEvaluator.IsDesignsFault(failure))
        {
            string page = $"<!doctype html><meta charset=utf-8><title>No report</title><p>The results are whole, but the report could not be made: {WebUtility.HtmlEncode(failure.Message)}";
            await run.Folder.Store.WriteAsync(FileName, Encoding.UTF8.GetBytes(page), cancellation);
        }
    }

    private static ReadOnlyMemory<byte> Assemble(JsonObject data)
    {
        var page = new MemoryStream();
        void Add(string before, string[] assets, string after)
        {
            page.Write(Encoding.UTF8.GetBytes(before));
            foreach (string name in assets)
            {
                using var asset = typeof(ReportPage).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException($"this build of dse lacks {name}.");
                asset.CopyTo(page);
            }

            page.Write(Encoding.UTF8.GetBytes(after));
        }

        Add("", ["head.html"], "");
        Add("<style>\n", ["page.css"], "</style>\n");
        Add("", ["body.html"], "");

        // The default JSON encoder escapes every angle bracket, so no name can end the element.
        Add($"<script id=\"data\" type=\"application/json\">{data.ToJsonString()}</script>\n<script>", ["plotly.js"], "</script>\n");
        Add("<script type=\"module\">\n", Scripts, "</script>\n</html>\n");
        return page.GetBuffer().AsMemory(0, (int)page.Length);
    }
}
