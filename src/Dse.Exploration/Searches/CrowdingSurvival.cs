namespace Dse.Exploration.Searches;

/// <summary>
/// NSGA-II (Deb et al., 2002): by front, and then by the room around a point. As Kukkonen and Deb (2006) propose, the most crowded is
/// dropped one at a time, so that dropping it gives its neighbours room.
/// </summary>
internal sealed class CrowdingSurvival : ISurvival
{
    public List<Individual> Choose(IReadOnlyList<Individual[]> fronts, int count, SeededRandom random)
    {
        var chosen = new List<Individual>();
        foreach (var front in fronts)
        {
            chosen.AddRange(Thin(front, count - chosen.Count));
        }

        return chosen;
    }

    private static IEnumerable<Individual> Thin(Individual[] front, int count)
    {
        int objectives = front[0].Losses.Length;
        var links = new (int Below, int Above)[objectives, front.Length];
        double[] spans = new double[objectives];
        for (int objective = 0; objective < objectives; objective++)
        {
            int[] order = [.. Enumerable.Range(0, front.Length).OrderBy(index => front[index].Losses[objective])];
            spans[objective] = front[order[^1]].Losses[objective] - front[order[0]].Losses[objective];
            for (int rank = 0; rank < order.Length; rank++)
            {
                links[objective, order[rank]] = (rank > 0 ? order[rank - 1] : -1, rank + 1 < order.Length ? order[rank + 1] : -1);
            }
        }

        double Room(int index) => Enumerable.Range(0, objectives).Where(objective => spans[objective] > 0).Sum(objective => links[objective, index] is ( >= 0 and var below, >= 0 and var above)
            ? (front[above].Losses[objective] - front[below].Losses[objective]) / spans[objective]
            : double.PositiveInfinity);

        double[] rooms = [.. Enumerable.Range(0, front.Length).Select(Room)];
        var kept = new SortedSet<(double Room, int Index)>(rooms.Select((room, index) => (room, index)));
        while (kept.Count > count)
        {
            int dropped = kept.Min.Index;
            kept.Remove(kept.Min);
            for (int objective = 0; objective < objectives; objective++)
            {
                var (below, above) = links[objective, dropped];
                foreach (int neighbour in ((int[])[below, above]).Where(neighbour => neighbour >= 0))
                {
                    links[objective, neighbour] = neighbour == below ? (links[objective, below].Below, above) : (below, links[objective, above].Above);
                    kept.Remove((rooms[neighbour], neighbour));
                    kept.Add((rooms[neighbour] = Room(neighbour), neighbour));
                }
            }
        }

        return kept.Reverse().Select(entry => front[entry.Index]);
    }
}
