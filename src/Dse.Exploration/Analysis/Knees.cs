namespace Dse.Exploration.Analysis;

/// <summary>A point of a front, and how far it bulges towards the ideal: 0 on a flat front, and up to 1.</summary>
internal sealed record Knee(int Index, double Bulge);

/// <summary>Where a front bends, so that a little more of one objective costs a lot of the others.</summary>
internal static class Knees
{
    /// <summary>Within this distance, with each objective scaled to its span on the front, only the best point is a knee.</summary>
    private const double Neighbourhood = 0.25;

    /// <summary>Each objective as 0 for the front's best and 1 for its worst.</summary>
    public static double[][] Scale(IReadOnlyList<double[]> front)
    {
        var spans = Enumerable.Range(0, front.Count == 0 ? 0 : front[0].Length).Select(axis => (Best: front.Min(point => point[axis]), Worst: front.Max(point => point[axis]))).ToArray();
        return [.. front.Select(point => point.Zip(spans, (loss, span) => span.Worst - span.Best is > 0 and < double.PositiveInfinity and var width ? (loss - span.Best) / width : 0).ToArray())];
    }

    /// <summary>
    /// The points whose scaled objectives have a smaller sum than their neighbours', best first. The bulge is against the mean sum of the
    /// objectives' own best points. A front that bends the other way has none, and gives the point nearest to the ideal, with a bulge of 0.
    /// </summary>
    public static List<Knee> Of(IReadOnlyList<double[]> front, int most)
    {
        double[][] scaled = Scale(front);
        double[] sums = [.. scaled.Select(point => point.Sum())];
        int[] order = [.. Enumerable.Range(0, scaled.Length).OrderBy(index => sums[index]).ThenBy(index => scaled[index].Sum(loss => loss * loss))];
        double flat = scaled.Length == 0 ? 0 : Enumerable.Range(0, scaled[0].Length).Average(axis => sums[order.MinBy(index => scaled[index][axis])]);
        bool AreNeighbours(int one, int other) => scaled[one].Zip(scaled[other], (a, b) => (a - b) * (a - b)).Sum() < Neighbourhood * Neighbourhood;
        var knees = order.TakeWhile(index => sums[index] < flat - 1e-9).Where((index, place) => !order.Take(place).Any(better => AreNeighbours(index, better)))
            .Take(most).Select(index => new Knee(index, 1 - (sums[index] / flat))).ToList();
        return knees.Count > 0 || scaled.Length == 0 ? knees : [new Knee(order.MinBy(index => scaled[index].Sum(loss => loss * loss)), 0)];
    }
}
