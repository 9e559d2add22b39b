using Dse.Exploration.Sampling;
using Dse.Exploration.Spaces;

namespace Dse.Tests.Exploration;

public class SamplingTests
{
    [Fact]
    public async Task The_sobol_sequence_has_the_points_of_scipy()
    {
        string script = $"from scipy.stats import qmc\nfor p in qmc.Sobol({Sobol.Dimensions}, scramble=False).random(1024): print(*(int(x * 1024) for x in p))";
        var theirs = (await new ChildProcess(Repository.Python("scipy"), ["-c", script]).EndAsync()).Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var ours = Enumerable.Range(0, 1024).Select(index => string.Join(' ', Enumerable.Range(0, Sobol.Dimensions).Select(dimension => Sobol.Plain((uint)index, dimension) >> 22)));
        Assert.Equal(theirs.Order(), ours.Order());
    }

    [Theory, InlineData("Sobol", 256), InlineData("Lhs", 300)]
    public void Every_stretch_of_every_axis_gets_one_point(string kind, int count)
    {
        var box = new Box([.. Enumerable.Range(0, 40).Select(number => new Axis.Interval($"x{number}", 1, 1000, IsLogarithmic: number % 2 == 0, IsInteger: false))]);
        var points = Draw([box], Enum.Parse<SampleKind>(kind), count, 1);
        for (int axis = 0; axis < 40; axis++)
        {
            Assert.Equal(Enumerable.Range(0, count), points.Select(point => (int)(count * (axis % 2 == 0 ? Math.Log10(point.Values[axis]) / 3 : (point.Values[axis] - 1) / 999))).Order());
        }

        Assert.NotEqual(points[0].Values, Draw([box], Enum.Parse<SampleKind>(kind), count, 2)[0].Values);
    }

    [Theory, InlineData("Random"), InlineData("Sobol"), InlineData("Lhs")]
    public void A_sample_has_no_repeats_and_a_small_space_is_taken_whole(string kind)
    {
        static Box Integers(int from, int to) => new([new Axis.Interval("a", from, to, IsLogarithmic: true, IsInteger: true), new Axis.Listed("b", [0, 1], IsCategorical: true)]);
        foreach (var (asked, expected) in ((int, int)[])[(50, 50), (500, 60)])
        {
            var names = Draw([Integers(1, 20), Integers(11, 30)], Enum.Parse<SampleKind>(kind), asked, 3).Select(Name).ToList();
            Assert.Equal(expected, names.Count);
            Assert.Distinct(names);
        }
    }

    private static string Name(Point point) => string.Join(' ', point.Values);

    private static List<Point> Draw(Box[] boxes, SampleKind kind, int count, int seed)
    {
        var sample = new Sample(boxes, kind, count, seed, Name);
        return [.. Enumerable.Range(0, (int)sample.Count).Select(index => sample.PointAt(index)).OfType<Point>()];
    }
}
