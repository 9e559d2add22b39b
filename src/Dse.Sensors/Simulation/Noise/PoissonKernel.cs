using System.Runtime.CompilerServices;
using Dse.Sensors.Simd;

namespace Dse.Sensors.Simulation.Noise;

/// <summary>
/// Poisson counts of mean rate × scale, by inversion, so that the same random word never gives fewer electrons in more light.
/// Small means sum the distribution exactly. Larger ones use the expansion of Giles, "Algorithm 955", in the word's normal quantile.
/// </summary>
internal readonly struct PoissonKernel(float[] rates, float scale, float[] words, float[] normals, float[] counts, int count) : IKernel
{
    public const float ExactBelow = 16;

    /// <summary>Less than the uniform numbers resolve, and less than the chance of no electron at any exact mean.</summary>
    private const float NegligibleChance = 2e-8f;

    /// <summary>Far beyond any well, yet safe to square.</summary>
    private const float LargestMean = 1e15f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        for (int index = 0, end = count; index < end; index += T.Count)
        {
            T mean = T.Min(T.Load(rates, index) * scale, LargestMean), large = T.Max(mean, ExactBelow);
            T z = T.Load(normals, index), z2 = z * z, root = T.Sqrt(large), inverseRoot = 1 / root;
            T third = T.Fma(T.Fma(z2, 1f / 270, 7f / 810), z2, -8f / 405), second = T.Fma(z2, -1f / 72, -1f / 36) * z;
            T offset = T.Fma(root, z, T.Fma(T.Fma(third, inverseRoot, second), inverseRoot, T.Fma(z2, 1f / 6, 1f / 3)));

            // The whole part is added last, so that single precision keeps the fraction.
            T whole = T.Floor(large);
            T.Max(0, whole + T.Floor(large - whole + offset)).Store(counts, index);
            if (T.Any(T.Less(mean, ExactBelow)))
            {
                SumExactly<T>(index);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SumExactly<T>(int index)
        where T : struct, ILanes<T>
    {
        T mean = T.Min(T.Load(rates, index) * scale, ExactBelow), isSmall = T.Less(mean, ExactBelow);
        T chance = LaneMath.Exp(0 - mean), remaining = NormalKernel.Uniform(T.Load(words, index)) - chance, electrons = 0;
        T isGoing = isSmall & T.Less(0, remaining);
        for (float next = 1; T.Any(isGoing); next++)
        {
            electrons += isGoing & 1;
            chance = T.Max(chance * (mean * (1 / next)), 1e-20f);
            remaining -= chance;
            isGoing &= T.Less(0, remaining) & T.Less(NegligibleChance, chance);
        }

        T.Select(isSmall, electrons, T.Load(counts, index)).Store(counts, index);
    }
}
