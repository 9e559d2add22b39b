using Dse.Exploration.Sampling;

namespace Dse.Exploration.Searches;

/// <summary>
/// NSGA-III (Deb and Jain, 2014): by front, and then so that evenly spread directions of the objective space each have a point.
/// With many objectives nearly every point is on the first front, and room alone would no longer push them forward.
/// </summary>
internal sealed class DirectionSurvival(int objectives, int population) : ISurvival
{
    /// <summary>A direction prefers the point that is least far along it, plus this times its distance from it (as θ-DEA does, Yuan et al., 2016).</summary>
    private const double OffLinePenalty = 0.5;

    private readonly double[][] directions = Spread(objectives, population);

    public List<Individual> Choose(IReadOnlyList<Individual[]> fronts, int count, SeededRandom random)
    {
        // The first front sets the scale. The intercepts of the paper are unstable on the ragged fronts of real designs.
        double[] best = [.. Enumerable.Range(0, objectives).Select(objective => fronts[0].Min(individual => individual.Losses[objective]))];
        double[] spans = [.. best.Select((least, objective) => fronts[0].Max(individual => individual.Losses[objective]) - least is > 0 and var span ? span : 1)];
        int[] crowds = new int[directions.Length];
        var chosen = new List<Individual>();
        foreach (var front in fronts)
        {
            var extremes = front == fronts[0] ? Enumerable.Range(0, objectives).Select(objective => front.MinBy(individual => individual.Losses[objective])).ToHashSet() : [];
            var niches = front.Select(individual => (Individual: individual, Niche: Nearest([.. individual.Losses.Select((loss, objective) => (loss - best[objective]) / spans[objective])])))
                .GroupBy(member => member.Niche.Direction);

            // Taking from the emptiest direction again and again is a sort by each point's place in its direction's queue.
            var queued = niches.SelectMany(niche => niche.OrderBy(member => member.Niche.Distance)
                .Select((member, place) => (member.Individual, niche.Key, Turn: extremes.Contains(member.Individual) ? -1 : crowds[niche.Key] + place + random.Unit()))).ToList();
            foreach (var (individual, direction, _) in queued.OrderBy(entry => entry.Turn).Take(count - chosen.Count))
            {
                chosen.Add(individual);
                crowds[direction]++;
            }
        }

        return chosen;
    }

    /// <summary>The axes, and then again and again the direction furthest from all so far, so that any number is evenly spread.</summary>
    private static double[][] Spread(int objectives, int count)
    {
        var axes = Enumerable.Range(0, objectives).Select(axis => Enumerable.Range(0, objectives).Select(other => other == axis ? 1.0 : 0).ToArray());
        var samples = Enumerable.Range(0, 20 * count).Select(index => Enumerable.Range(0, objectives).Select(axis => -Math.Log(Sobol.Scrambled((uint)index, axis, 0))).ToArray());
        double[][] candidates = [.. axes.Concat(samples).Select(vector => Array.ConvertAll(vector, part => part / Math.Sqrt(Dot(vector, vector))))];
        double[] nearness = new double[candidates.Length];
        var chosen = new List<double[]>();
        while (chosen.Count < count)
        {
            chosen.Add(candidates[Array.IndexOf(nearness, nearness.Min())]);
            for (int index = 0; index < candidates.Length; index++)
            {
                nearness[index] = Math.Max(nearness[index], Dot(candidates[index], chosen[^1]));
            }
        }

        return [.. chosen];
    }

    private static double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (int index = 0; index < one.Length; index++)
        {
            sum += one[index] * other[index];
        }

        return sum;
    }

    private (int Direction, double Distance) Nearest(double[] scaled)
    {
        var (nearest, along) = (0, double.NegativeInfinity);
        for (int direction = 0; direction < directions.Length; direction++)
        {
            (nearest, along) = Dot(scaled, directions[direction]) is var length && length > along ? (direction, length) : (nearest, along);
        }

        return (nearest, along + (OffLinePenalty * Math.Sqrt(Math.Max(0, Dot(scaled, scaled) - (along * along)))));
    }
}
