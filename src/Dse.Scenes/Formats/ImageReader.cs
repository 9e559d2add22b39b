using Dse.Scenes.Formats.Exr;
using Dse.Sensors;

namespace Dse.Scenes.Formats;

/// <summary>Reads a picture's luminance. The format is told from the content.</summary>
internal static class ImageReader
{
    public const int MaxPixels = 1 << 27;
    public const int MaxSidePx = 1 << 20;

    /// <summary>No compression that is read here does better than deflate.</summary>
    internal const int MostPackingRatio = 1100;
    internal const string NotHdr = "it has 8 bits or fewer, so it is not HDR. Its values are taken as linear, though they rarely are";
    internal const string Convert = "convert it, for example with: oiiotool IN --compression zip -o OUT.exr";

    /// <summary><paramref name="layer"/> names a part, layer or channel of an OpenEXR file.</summary>
    /// <exception cref="InvalidDataException">The file is no picture that can be read. The message says why.</exception>
    public static Plane Read(Stream stream, string? layer = null, Action<string>? warn = null)
    {
        warn ??= _ => { };
        stream = stream.CanSeek ? stream : Buffered(stream);
        var input = new ByteReader(stream);
        try
        {
            return input.Peek(4) switch
            {
                [0x76, 0x2F, 0x31, 0x01] => ExrReader.Read(input, layer, warn),
                _ when layer is not null => throw new InvalidDataException("only OpenEXR files have layers"),
                [(byte)'#', (byte)'?', ..] => RadianceReader.Read(input),
                [(byte)'P', (byte)'F' or (byte)'f', ..] => Pfm.Read(input),
                [0x89, (byte)'P', (byte)'N', (byte)'G'] => PngReader.Read(input, warn),
                [0x93, (byte)'N', (byte)'U', (byte)'M'] => NpyReader.Read(input, warn),
                [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43] => TiffReader.Read(stream, warn),
                [0xFF, 0xD8, 0xFF, _] => JpegReader.Read(stream, warn),
                [(byte)'P', (byte)'K', ..] => throw new InvalidDataException("it is a zip archive, such as NumPy's .npz. Unpack it, or save one array with numpy.save"),
                [(byte)'v', (byte)'e', (byte)'r', (byte)'s'] => throw new InvalidDataException("it looks like a Git LFS pointer. Fetch the picture with: git lfs pull"),
                [] => throw new InvalidDataException("the file is empty"),
                _ => throw new InvalidDataException($"it is neither OpenEXR, Radiance, PFM, TIFF, PNG, JPEG nor NumPy; {Convert}"),
            };
        }
        catch (EndOfStreamException)
        {
            throw new InvalidDataException("the file ends before the picture does; it may have been cut short in a copy");
        }
        catch (OutOfMemoryException)
        {
            throw new InvalidDataException("the picture does not fit in the memory that this process may use");
        }
    }

    internal static void CheckSize(long width, long height)
    {
        if (width < 1 || height < 1 || width > MaxSidePx || height > MaxSidePx || width * height > MaxPixels)
        {
            throw new InvalidDataException($"its header says {width} × {height} pixels; a scene has from 1 to {MaxPixels:N0}, and at most {MaxSidePx:N0} along a side");
        }
    }

    /// <summary>Makes room for a picture, unless its header claims more than is allowed or than the file can hold.</summary>
    internal static Plane Allocate(long width, long height, long bytesLeft, double leastBytesPerPixel)
    {
        CheckSize(width, height);
        return bytesLeft < Math.Floor(width * height * leastBytesPerPixel) ? throw new EndOfStreamException() : new Plane((int)width, (int)height);
    }

    /// <summary>Rec. 709.</summary>
    internal static double Luminance(double red, double green, double blue) => (0.2126 * red) + (0.7152 * green) + (0.0722 * blue);

    /// <summary>Of a pixel with so many colours, 1 or 3.</summary>
    internal static double Weight(int colour, int colours) => colours == 1 ? 1 : Luminance(colour == 0 ? 1 : 0, colour == 1 ? 1 : 0, colour == 2 ? 1 : 0);

    private static MemoryStream Buffered(Stream pipe)
    {
        var whole = new MemoryStream();
        pipe.CopyTo(whole);
        whole.Position = 0;
        return whole;
    }
}
