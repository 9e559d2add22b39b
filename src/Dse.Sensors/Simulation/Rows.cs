using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dse.Sensors.Simulation;

/// <summary>Padded rows as vectors, for a chip's digital logic. It works lane by lane, so its results do not depend on their width.</summary>
internal static class Rows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<T>> Vectors<T>(this Span<T> row)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<T>> Vectors<T>(this T[] row)
        where T : struct => row.AsSpan().Vectors();

    /// <summary>Floor, for values that fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> FloorToInt(Vector<float> value) => Vector.ConvertToInt32Native(Vector.Floor(value));

    /// <summary>Each pixel's entry of a table. An index beyond it gets the last.</summary>
    public static void LookUp(ReadOnlySpan<float> table, int[] indices, float[] entries)
    {
        for (int x = 0; x < indices.Length; x++)
        {
            entries[x] = table[Math.Min(indices[x], table.Length - 1)];
        }
    }

    /// <summary>Whether a mask row has a pixel set.</summary>
    public static bool AnySet(this ReadOnlySpan<int> mask) => mask.ContainsAnyExcept(0);
}
