using CsCheck;
using Dse.Exploration.Fronts;

namespace Dse.Tests.Exploration;

public class ParetoFrontTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(6)]
    public void The_front_is_the_points_that_none_dominates(int dimensions)
    {
        // Few distinct values make ties and repeats common.
        var coarse = Gen.OneOf(double.NegativeInfinity, -1.0, -0.0, 0.0, 1.0, 2.0, 3.0, double.PositiveInfinity);
        var onASimplex = Gen.Int[0, 30].Array[dimensions].Select(point => point.Select(value => value - Math.Floor(point.Average())).ToArray());
        Gen.OneOf(coarse.Array[dimensions].Array[0, 120], Gen.Double.Unit.Array[dimensions].Array[0, 300], onASimplex.Array[0, 300]).Check(150, points =>
        {
            static bool Dominates(double[] one, double[] other) => one.Zip(other).All(pair => pair.First <= pair.Second) && one.Zip(other).Any(pair => pair.First < pair.Second);
            var expected = Enumerable.Range(0, points.Length).Where(index => !points.Any(other => Dominates(other, points[index])));
            Assert.Equal(expected, ParetoFront.Of([.. points.SelectMany(point => point)], dimensions));
        });
    }

    [Fact]
    public void Directions_apply_and_rows_with_a_null_take_no_part()
    {
        double[][] rows = [[1, 1], [2, 2], [double.NaN, 0], [2, 3], [2, 2]];
        Assert.Equal([0, 1, 4], ParetoFront.Of(rows.Length, [new Objective("gain", true), new Objective("cost", false)], (row, objective) => rows[row][objective]));
    }
}
