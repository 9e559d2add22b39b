using Dse.Exploration.Spaces;

namespace Dse.Exploration.Searches;

/// <summary>An evaluated point.</summary>
/// <param name="Point">Where it is.</param>
/// <param name="Losses">Its objectives, all to be minimised. They matter only if it has no violation.</param>
/// <param name="Violation">0 if it meets the constraints, more the further it is from that, and infinite if it has no objectives at all.</param>
internal sealed record Individual(Point Point, double[] Losses, double Violation = 0);

/// <summary>Chooses the most worthwhile of some individuals that meet the constraints.</summary>
internal interface ISurvival
{
    /// <summary>
    /// Up to <paramref name="count"/> individuals, best first. <paramref name="fronts"/> are by non-domination, and only the last has more than are needed.
    /// </summary>
    List<Individual> Choose(IReadOnlyList<Individual[]> fronts, int count, SeededRandom random);
}
