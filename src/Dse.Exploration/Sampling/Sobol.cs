using System.Numerics;

namespace Dse.Exploration.Sampling;

/// <summary>The Sobol sequence with the direction numbers of Joe and Kuo (2008), and Owen's scrambling.</summary>
internal static class Sobol
{
    public const int Dimensions = 32;
    private const int Bits = 32;

    // From the second dimension on: the polynomial's inner coefficients, and then the first m, as many as its degree.
    private const string Table =
        "0 1;1 1 3;1 1 3 1;2 1 1 1;1 1 1 3 3;4 1 3 5 13;2 1 1 5 5 17;4 1 1 5 5 5;7 1 1 7 11 19;11 1 1 5 1 1;13 1 1 1 3 11;14 1 3 5 5 31;"
        + "1 1 3 3 9 7 49;13 1 1 1 15 21 21;16 1 3 1 13 27 49;19 1 1 1 15 7 5;22 1 3 1 15 13 25;25 1 1 5 5 19 61;1 1 3 7 11 23 15 103;"
        + "4 1 3 7 13 13 15 69;7 1 1 3 13 7 35 63;8 1 3 5 9 1 25 53;14 1 3 1 13 9 35 107;19 1 3 1 5 27 61 31;21 1 1 5 11 19 41 61;"
        + "28 1 3 5 3 3 13 69;31 1 1 7 13 1 19 1;32 1 3 7 5 13 19 59;37 1 1 3 9 25 29 41;41 1 3 5 13 23 1 55;42 1 3 7 3 13 59 17";

    private static readonly uint[][] Directions =
        [[.. Enumerable.Range(0, Bits).Select(bit => 1u << (Bits - 1 - bit))], .. Table.Split(';').Select(row => DirectionsOf([.. row.Split(' ').Select(uint.Parse)]))];

    /// <summary>The unscrambled coordinate, as a fraction of 2^32.</summary>
    public static uint Plain(uint index, int dimension)
    {
        uint value = 0;
        for (; index != 0; index &= index - 1)
        {
            value ^= Directions[dimension][BitOperations.TrailingZeroCount(index)];
        }

        return value;
    }

    /// <summary>Dimensions beyond the table use it again with the points in another order, which keeps each evenly filled.</summary>
    public static double Scrambled(uint index, int dimension, ulong key)
    {
        index = dimension < Dimensions ? index : Scramble(index, SeededRandom.Hash((long)key, -1, dimension / Dimensions));
        return (Scramble(Plain(index, dimension % Dimensions), SeededRandom.Hash((long)key, dimension)) + 0.5) / (1L << Bits);
    }

    /// <summary>Flips each bit by a hash of the bits above it.</summary>
    private static uint Scramble(uint value, ulong key)
    {
        uint flips = 0;
        for (int bit = 0; bit < Bits; bit++)
        {
            flips |= (uint)(SeededRandom.Hash((long)key ^ ((value | (1L << Bits)) >> (bit + 1))) & 1) << bit;
        }

        return value ^ flips;
    }

    private static uint[] DirectionsOf(uint[] row)
    {
        int degree = row.Length - 1;
        uint[] directions = new uint[Bits];
        for (int bit = 0; bit < Bits; bit++)
        {
            directions[bit] = bit < degree ? row[bit + 1] << (Bits - 1 - bit) : directions[bit - degree] ^ (directions[bit - degree] >> degree);
            for (int back = 1; bit >= degree && back < degree; back++)
            {
                directions[bit] ^= ((row[0] >> (degree - 1 - back)) & 1) * directions[bit - back];
            }
        }

        return directions;
    }
}
