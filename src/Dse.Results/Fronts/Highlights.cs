using Dse.Exploration.Fronts;
using Dse.Results.Tables;

namespace Dse.Results.Fronts;

/// <summary>A design of the front worth a first look, and why.</summary>
internal sealed record Highlight(int Row, IReadOnlyList<string> Reasons);

internal static class Highlights
{
    /// <summary>The best design for each objective, and the one nearest to being best at all. Ties go to the better compromise.</summary>
    public static List<Highlight> Of(Table front, IReadOnlyList<Objective> objectives)
    {
        if (front.RowCount == 0)
        {
            return [];
        }

        double[][] losses = [.. objectives.Select(objective => ScaledLosses(front[objective.Column], objective))];
        int[] byCompromise = [.. Enumerable.Range(0, front.RowCount).OrderBy(row => losses.Sum(loss => loss[row] * loss[row]))];
        var picks = objectives.Select((objective, index) => (Row: byCompromise.MinBy(row => losses[index][row]), Reason: $"{objective.Direction} {objective.Column}"));
        return [.. (objectives.Count > 1 ? picks.Prepend((Row: byCompromise[0], Reason: "balanced")) : picks)
            .GroupBy(pick => pick.Row, (row, same) => new Highlight(row, [.. same.Select(pick => pick.Reason)]))];
    }

    /// <summary>0 for the front's best, 1 for its worst.</summary>
    private static double[] ScaledLosses(TableColumn column, Objective objective)
    {
        double[] losses = [.. Enumerable.Range(0, column.Count).Select(row => objective.Loss(column.NumberAt(row)))];
        double best = losses.Min(), spread = losses.Max() - best;
        return Array.ConvertAll(losses, loss => spread > 0 ? (loss - best) / spread : 0);
    }
}
