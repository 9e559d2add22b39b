using System.Diagnostics;
using Dse.Exploration;
using Dse.Exploration.Fronts;

namespace Dse.Benchmarks;

internal static class FrontTimes
{
    public static void Print()
    {
        foreach (var (count, objectives, isAllFront) in ((int, int, bool)[])[(1_000_000, 2, false), (1_000_000, 3, false), (100_000, 3, true), (1_000_000, 3, true), (100_000, 5, true)])
        {
            // Points of a simplex never dominate each other.
            var random = new SeededRandom(1);
            double[] losses = [.. Enumerable.Range(0, count).SelectMany(_ =>
            {
                double[] point = [.. Enumerable.Range(0, objectives).Select(_ => isAllFront ? -Math.Log(1 - random.Unit()) : random.Unit())];
                return point.Select(value => isAllFront ? value / point.Sum() : value);
            })];
            var runs = Enumerable.Range(0, 7).Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                return (ParetoFront.Of(losses, objectives).Length, clock.Elapsed.TotalSeconds);
            }).ToList();
            Console.WriteLine($"{count:N0} points in {objectives} objectives, {runs[0].Length:N0} on the front: {runs.Select(run => run.TotalSeconds).Order().ElementAt(3):0.000} s (first run {runs[0].TotalSeconds:0.000} s)");
        }
    }
}
