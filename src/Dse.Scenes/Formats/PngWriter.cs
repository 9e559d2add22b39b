using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Dse.Scenes.Formats;

/// <summary>Writes grey or RGB PNG files of 8 or 16 bits.</summary>
internal static class PngWriter
{
    /// <summary><paramref name="samples"/> run row by row, with 16-bit ones big-endian.</summary>
    public static byte[] Encode(int width, int height, int channels, int bitDepth, ReadOnlySpan<byte> samples)
    {
        using var output = new MemoryStream();
        output.Write([0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10]);
        Span<byte> header = stackalloc byte[13];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], height);
        (header[8], header[9]) = ((byte)bitDepth, (byte)(channels == 3 ? 2 : 0));
        WriteChunk(output, "IHDR"u8, header);

        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            int rowBytes = width * channels * bitDepth / 8;
            for (int y = 0; y < height; y++)
            {
                deflate.WriteByte(0);
                deflate.Write(samples.Slice(y * rowBytes, rowBytes));
            }
        }

        WriteChunk(output, "IDAT"u8, packed.GetBuffer().AsSpan(0, (int)packed.Length));
        WriteChunk(output, "IEND"u8, []);
        return output.ToArray();
    }

    private static void WriteChunk(MemoryStream output, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        Span<byte> number = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(number, data.Length);
        output.Write(number);
        output.Write(type);
        output.Write(data);
        var checksum = new Crc32();
        checksum.Append(type);
        checksum.Append(data);
        BinaryPrimitives.WriteUInt32BigEndian(number, checksum.GetCurrentHashAsUInt32());
        output.Write(number);
    }
}
