using Dse.Exploration.Analysis;
using Dse.Exploration.Searches;
using Dse.Exploration.Spaces;

namespace Dse.Benchmarks;

/// <summary>The problems of Zitzler, Deb and Thiele (2000) and of Deb et al. (2002), with the hypervolume that pagmo's NSGA-II reaches.</summary>
internal sealed record TestProblem(string Name, int Variables, int Objectives, double? Peer, Func<double[], double[]> Losses)
{
    public static IReadOnlyList<TestProblem> All { get; } =
    [
        new("ZDT1", 30, 2, 0.8749, x => Zdt(x[0], Linear(x), ratio => 1 - Math.Sqrt(ratio))),
        new("ZDT2", 30, 2, 0.5413, x => Zdt(x[0], Linear(x), ratio => 1 - (ratio * ratio))),
        new("ZDT3", 30, 2, 1.3302, x => Zdt(x[0], Linear(x), ratio => 1 - Math.Sqrt(ratio) - (ratio * Math.Sin(10 * Math.PI * x[0])))),
        new("ZDT4", 10, 2, 0.8693, x => Zdt(x[0], 91 + x[1..].Select(unit => (10 * unit) - 5).Sum(value => (value * value) - (10 * Math.Cos(4 * Math.PI * value))), ratio => 1 - Math.Sqrt(ratio))),
        new("ZDT6", 10, 2, 0.4991, x => Zdt(1 - (Math.Exp(-4 * x[0]) * Math.Pow(Math.Sin(6 * Math.PI * x[0]), 6)), 1 + (9 * Math.Pow(x[1..].Average(), 0.25)), ratio => 1 - (ratio * ratio))),
        new("DTLZ2", 12, 3, 0.7985, x => Dtlz2(x, 3)),
        new("DTLZ2 in 6 objectives", 15, 6, null, x => Dtlz2(x, 6)),
    ];

    public static void PrintHypervolumes()
    {
        foreach (var problem in All)
        {
            var medians = Enum.GetValues<SearchKind>().Select(kind =>
                $"{kind} {Enumerable.Range(0, 11).AsParallel().Select(seed => problem.HypervolumeOf(kind, seed, 25_000)).ToList().Order().ElementAt(5):0.0000}");
            Console.WriteLine($"{problem.Name}: {string.Join(", ", medians)}{(problem.Peer is { } peer ? $"; pagmo {peer:0.0000}" : "")}");
        }
    }

    /// <summary>Of all points evaluated, with a population of 100 and a reference of 1.1.</summary>
    public double HypervolumeOf(SearchKind kind, int seed, int budget)
    {
        var box = new Box([.. Enumerable.Range(0, Variables).Select(number => new Axis.Interval($"x{number}", 0, 1, IsLogarithmic: false, IsInteger: false))]);
        var search = new Search([box], kind, Objectives, 100, seed, point => Convert.ToHexString(System.Runtime.InteropServices.MemoryMarshal.AsBytes(point.Values.AsSpan())), []);
        var evaluated = new List<double[]>();
        while (evaluated.Count < budget)
        {
            Individual[] generation = [.. search.Ask().Select(point => new Individual(point, Losses(point.Values)))];
            search.Tell(generation);
            evaluated.AddRange(generation.Select(individual => individual.Losses));
        }

        return Hypervolume.Of(evaluated, [.. Enumerable.Repeat(1.1, Objectives)]).Volume;
    }

    private static double Linear(double[] x) => 1 + (9 * x[1..].Average());

    private static double[] Zdt(double first, double distance, Func<double, double> shape) => [first, distance * shape(first / distance)];

    private static double[] Dtlz2(double[] x, int objectives)
    {
        double radius = 1 + x[(objectives - 1)..].Sum(value => (value - 0.5) * (value - 0.5));
        return [.. Enumerable.Range(0, objectives).Select(objective => x[..(objectives - 1 - objective)].Aggregate(radius, (product, angle) => product * Math.Cos(angle * Math.PI / 2))
            * (objective == 0 ? 1 : Math.Sin(x[objectives - 1 - objective] * Math.PI / 2)))];
    }
}
