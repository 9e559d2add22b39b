using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Dse.Sensors;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Dse.Scenes.Formats;

/// <summary>PNG of any depth and colour type, scaled so that white is 1. The libraries at hand cut 16 bits to 8.</summary>
internal static class PngReader
{
    private const int Palette = 3;
    private static readonly (int X, int Y, int StepX, int StepY)[] Adam7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)];

    public static Plane Read(ByteReader input, Action<string> warn)
    {
        var (chunks, packed) = ReadChunks(input);
        byte[] header = chunks.GetValueOrDefault("IHDR") is { Length: 13 } found ? found : throw new InvalidDataException("it has no PNG header"), palette = chunks.GetValueOrDefault("PLTE", []);
        var (depth, colourType) = (header[8], header[9]);
        int channels = (colourType, depth) switch
        {
            (0, 1 or 2 or 4 or 8 or 16) or (Palette, 1 or 2 or 4 or 8) => 1,
            (2 or 4 or 6, 8 or 16) => colourType == 2 ? 3 : colourType == 4 ? 2 : 4,
            _ => throw new InvalidDataException($"its header has the colour type {colourType} with {depth} bits, which PNG lacks"),
        };
        var picture = ImageReader.Allocate(ReadUInt32BigEndian(header), ReadUInt32BigEndian(header.AsSpan(4)), packed.Length, channels * depth / 8.0 / ImageReader.MostPackingRatio);
        if (depth < 16 || chunks.ContainsKey("sRGB") || (chunks.GetValueOrDefault("gAMA") is { Length: 4 } gamma && ReadUInt32BigEndian(gamma) != 100_000))
        {
            warn(depth < 16 ? ImageReader.NotHdr : "it is marked as gamma-encoded, but its values are taken as linear");
        }

        var type = new SampleType('u', Math.Max(1, depth / 8), IsBigEndian: true);
        int white = (1 << depth) - 1;
        int Code(byte[] row, int index) => (row[index * depth / 8] >> (8 - depth - (index * depth % 8))) & white;
        double Luminance(byte[] row, int index) => colourType != Palette ? (depth < 8 ? Code(row, index) : type.LuminanceAt(row, index * channels, channels)) / white
            : (3 * Code(row, index)) + 3 <= palette.Length ? type.LuminanceAt(palette, 3 * Code(row, index), 3) / byte.MaxValue
            : throw new InvalidDataException("a pixel is not in its palette");

        using var rows = new ZLibStream(packed, CompressionMode.Decompress);
        foreach (var (left, top, stepX, stepY) in header[12] == 1 ? Adam7 : [(0, 0, 1, 1)])
        {
            int count = (picture.Width - left + stepX - 1) / stepX;
            byte[] row = new byte[((count * channels * depth) + 7) / 8], above = new byte[row.Length], filter = new byte[1];
            for (int y = top; y < picture.Height && count > 0; y += stepY, (row, above) = (above, row))
            {
                Zlib.ReadExactly(rows, filter);
                Zlib.ReadExactly(rows, row);
                Unfilter(filter[0], row, above, channels * type.Bytes);
                for (int index = 0; index < count; index++)
                {
                    picture[left + (index * stepX), y] = (float)Luminance(row, index);
                }
            }
        }

        return picture;
    }

    private static (Dictionary<string, byte[]> Chunks, MemoryStream Packed) ReadChunks(ByteReader input)
    {
        var (chunks, packed) = (new Dictionary<string, byte[]>(), new MemoryStream());
        input.ReadBytes(8);
        while (!chunks.ContainsKey("IEND"))
        {
            byte[] chunk = input.ReadBytes(4L + ReadUInt32BigEndian(input.ReadBytes(4)));
            string name = Encoding.ASCII.GetString(chunk, 0, 4);

            // A chunk whose name starts with a capital is needed for the picture.
            if (ReadUInt32BigEndian(input.ReadBytes(4)) != Crc32.HashToUInt32(chunk) && char.IsAsciiLetterUpper(name[0]))
            {
                throw new InvalidDataException("it is damaged: a checksum is wrong");
            }

            packed.Write(name == "IDAT" ? chunk.AsSpan(4) : []);
            chunks[name] = name == "IDAT" ? [] : chunk[4..];
        }

        packed.Position = 0;
        return (chunks, packed);
    }

    private static void Unfilter(byte filter, byte[] row, byte[] above, int pixelBytes)
    {
        for (int index = 0; index < row.Length && filter != 0; index++)
        {
            int left = index < pixelBytes ? 0 : row[index - pixelBytes], up = above[index], corner = index < pixelBytes ? 0 : above[index - pixelBytes];
            row[index] += (byte)(filter switch
            {
                1 => left,
                2 => up,
                3 => (left + up) / 2,
                4 => Paeth(left, up, corner),
                _ => throw new InvalidDataException($"it is damaged: a row has the filter {filter}"),
            });
        }
    }

    private static int Paeth(int left, int up, int corner)
    {
        int offLeft = Math.Abs(up - corner), offUp = Math.Abs(left - corner), offCorner = Math.Abs(left + up - (2 * corner));
        return offLeft <= offUp && offLeft <= offCorner ? left : offUp <= offCorner ? up : corner;
    }
}
