using Dse.Exploration.Spaces;

namespace Dse.Exploration.Sampling;

internal enum SampleKind
{
    Random,
    Sobol,

    /// <summary>A Latin hypercube: each axis has one point in each of as many equal stretches as there are points.</summary>
    Lhs,
}

/// <summary>
/// Distinct points of several boxes, shared evenly among them as far as their sizes allow. A box with a continuous axis is addressed
/// by index. A finite one can repeat itself, so its points are found once, when first needed, and kept.
/// </summary>
internal sealed class Sample
{
    /// <summary>A finite box that still gives repeats after this many draws for each point is filled up in a shuffled order.</summary>
    private const int DrawsPerPoint = 4;

    private readonly IReadOnlyList<Box> boxes;
    private readonly SampleKind kind;
    private readonly long seed;
    private readonly long[] shares;
    private readonly Lazy<List<double[]>[]> finitePoints;

    /// <summary><paramref name="identify"/> gives points of different boxes the same name if they are the same thing.</summary>
    public Sample(IReadOnlyList<Box> boxes, SampleKind kind, long count, long seed, Func<Point, string> identify)
    {
        (this.boxes, this.kind, this.seed, shares) = (boxes, kind, seed, new long[boxes.Count]);
        foreach (var (done, number) in Enumerable.Range(0, boxes.Count).OrderBy(number => boxes[number].Size).Index())
        {
            Count += shares[number] = (long)Math.Min(boxes[number].Size, (count - Count) / (boxes.Count - done));
        }

        finitePoints = new(() =>
        {
            var seen = new HashSet<string>();
            return [.. boxes.Select((box, number) => double.IsFinite(box.Size)
                ? Draws(number).Where(values => seen.Add(identify(new Point(number, values)))).Take((int)shares[number]).ToList()
                : [])];
        });
    }

    public long Count { get; }

    /// <summary>Null if earlier boxes have taken all that the index's box had left.</summary>
    public Point? PointAt(long index)
    {
        int number = 0;
        for (; index >= shares[number]; number++)
        {
            index -= shares[number];
        }

        return (double.IsFinite(boxes[number].Size) ? finitePoints.Value[number].ElementAtOrDefault((int)index) : Draw(number, index)) is { } values ? new Point(number, values) : null;
    }

    private IEnumerable<double[]> Draws(int number)
    {
        long draws = shares[number] >= boxes[number].Size ? 0 : shares[number] * (kind == SampleKind.Lhs ? 1 : DrawsPerPoint);
        return Enumerable.Range(0, (int)draws).Select(index => Draw(number, index)).Concat(boxes[number].Shuffled(SeededRandom.Hash(seed, number)));
    }

    private double[] Draw(int number, long index) => boxes[number].ValuesAt(axis => kind switch
    {
        SampleKind.Sobol => Sobol.Scrambled((uint)index, axis, SeededRandom.Hash(seed, number)),
        SampleKind.Lhs => (new Permutation(shares[number], SeededRandom.Hash(seed, number, axis))[index] + Jitter(number, axis, index)) / shares[number],
        _ => Jitter(number, axis, index),
    });

    private double Jitter(int number, int axis, long index) => SeededRandom.ToUnit(SeededRandom.Hash(seed, number, axis, index));
}
