using System.Runtime.InteropServices;

namespace Dse.Scenes.Formats.Exr;

/// <summary>B44 packs 4 × 4 halves into 14 bytes, and B44A a flat square into 3. Other types are stored as they are.</summary>
internal static class B44
{
    private const int FlatShift = 13;

    public static byte[][] Decode(ExrBlock block, ByteCursor input) =>
        [.. block.Channels.Select(channel => channel.Type.Bytes == 2 ? DecodeHalves(block.SizeOf(channel), channel.IsPerceptual, input) : input.Take(block.BytesOf(channel)).ToArray())];

    private static byte[] DecodeHalves((int Columns, int Rows) size, bool isPerceptual, ByteCursor input)
    {
        byte[] plane = new byte[2 * size.Columns * size.Rows];
        var halves = MemoryMarshal.Cast<byte, Half>(plane.AsSpan());
        Span<ushort> square = stackalloc ushort[16];
        for (int top = 0; top < size.Rows; top += 4)
        {
            for (int left = 0; left < size.Columns; left += 4)
            {
                ReadSquare(input, square);
                for (int index = 0; index < square.Length; index++)
                {
                    // The words were made to sort as their values do.
                    var (x, y, half) = (left + (index / 4), top + (index % 4), BitConverter.UInt16BitsToHalf((ushort)(square[index] >= 0x8000 ? square[index] - 0x8000 : ~square[index])));
                    if (x < size.Columns && y < size.Rows)
                    {
                        halves[(y * size.Columns) + x] = !isPerceptual ? half : Half.IsFinite(half) && half >= Half.Zero ? (Half)(8 * Math.Log((double)half)) : Half.Zero;
                    }
                }
            }
        }

        return plane;
    }

    /// <summary>Column by column. After the corner and a shift come six-bit differences: down the first column, and then from the column before.</summary>
    private static void ReadSquare(ByteCursor input, Span<ushort> square)
    {
        var head = input.Take(3);
        int shift = head[2] >> 2;
        square.Fill((ushort)((head[0] << 8) | head[1]));
        if (shift >= FlatShift)
        {
            return;
        }

        UInt128 fields = head[2];
        foreach (byte next in input.Take(11))
        {
            fields = (fields << 8) | next;
        }

        for (int index = 1; index < square.Length; index++)
        {
            square[index] = (ushort)(square[index < 4 ? index - 1 : index - 4] + (((int)((fields >> (6 * (15 - index))) & 63) - 32) << shift));
        }
    }
}
