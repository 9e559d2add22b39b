namespace Dse.Exploration;

/// <summary>SplitMix64. Unlike the platform's generator, its numbers are the same in every release.</summary>
internal sealed class SeededRandom(ulong state)
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    /// <summary>Random bits that depend only on the numbers given.</summary>
    public static ulong Hash(params ReadOnlySpan<long> keys)
    {
        ulong bits = 0;
        foreach (long key in keys)
        {
            bits = Mix((bits ^ (ulong)key) + Gamma);
        }

        return bits;
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    public static double ToUnit(ulong bits) => (bits >> 11) / (double)(1L << 53);

    public double Unit() => ToUnit(Mix(state += Gamma));

    public int Below(int count) => (int)(Unit() * count);

    public bool Chance(double probability) => Unit() < probability;

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
