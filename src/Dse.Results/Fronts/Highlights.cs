using Dse.Campaigns.Rows;
using Dse.Exploration.Analysis;
using Dse.Exploration.Fronts;
using Dse.Results.Tables;

namespace Dse.Results.Fronts;

/// <summary>A design of the front worth a first look, and why.</summary>
internal sealed record Highlight(int Row, IReadOnlyList<string> Reasons)
{
    private const int ShortIdLength = 10;

    public string ShortIdIn(Table front) => front[RowSchema.Id.Name].TextAt(Row)?[..ShortIdLength] ?? "";
}

internal static class Highlights
{
    /// <summary>The front's knee, and the best design for each objective. Ties go to the better compromise.</summary>
    public static List<Highlight> Of(Table front, IReadOnlyList<Objective> objectives)
    {
        double[][] losses = [.. front.Losses(objectives)], scaled = Knees.Scale(losses);
        int[] byCompromise = [.. Enumerable.Range(0, front.RowCount).OrderBy(row => scaled[row].Sum())];
        var knee = Knees.Of(objectives.Count > 1 && front.RowCount > 2 ? losses : [], 1).Select(knee => (Row: knee.Index, Reason: knee.Bulge > 0 ? "knee" : "balanced"));
        var bests = objectives.Take(front.RowCount > 0 ? objectives.Count : 0)
            .Select((objective, index) => (Row: byCompromise.MinBy(row => losses[row][index]), Reason: $"{objective.Direction} {objective.Column}"));
        return [.. knee.Concat(bests).GroupBy(pick => pick.Row, (row, same) => new Highlight(row, [.. same.Select(pick => pick.Reason)]))];
    }
}
