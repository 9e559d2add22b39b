using System.Numerics;

namespace Dse.Exploration.Spaces;

/// <summary>A shuffle of 0 to count − 1 that needs no memory: a Feistel network, applied again until it lands in range.</summary>
internal sealed class Permutation(long count, ulong key)
{
    public const long MaxCount = 1L << 60;
    private const int Rounds = 6;

    private readonly int halfBits = (BitOperations.Log2((ulong)count) / 2) + 1;

    public long Count { get; } = count;

    public long this[long index]
    {
        get
        {
            long mask = (1L << halfBits) - 1;
            do
            {
                long left = index >> halfBits, right = index & mask;
                for (int round = 0; round < Rounds; round++)
                {
                    (left, right) = (right, left ^ ((long)SeededRandom.Hash((long)key, round, right) & mask));
                }

                index = (left << halfBits) | right;
            }
            while (index >= Count);
            return index;
        }
    }
}
