using Dse.Sensors;

namespace Dse.Scenes.Formats;

/// <summary>Reads a picture's luminance. The format is told from the content.</summary>
internal static class ImageReader
{
    public const int MaxPixels = 1 << 27;

    /// <exception cref="InvalidDataException">The file is no picture that can be read. The message says why.</exception>
    public static Plane Read(string path)
    {
        using var file = File.OpenRead(path);
        return Read(file);
    }

    public static Plane Read(Stream stream)
    {
        var input = new ByteReader(stream);
        try
        {
            return input.Peek(4) switch
            {
                [(byte)'#', (byte)'?', ..] => RadianceReader.Read(input),
                [(byte)'P', (byte)'F' or (byte)'f', ..] => Pfm.Read(input),
                [] => throw new InvalidDataException("the file is empty"),
                _ => throw new InvalidDataException("it is neither a Radiance (.hdr) nor a PFM picture; convert it, for example with: oiiotool IN -o OUT.hdr"),
            };
        }
        catch (EndOfStreamException)
        {
            throw new InvalidDataException("the file ends before the picture does; it may have been cut short in a copy");
        }
    }

    /// <summary>Makes room for a picture, unless its header claims more than is allowed or than the file can hold.</summary>
    internal static Plane Allocate(long width, long height, ByteReader input, double leastBytesPerPixel)
    {
        if (width < 1 || height < 1 || width > MaxPixels || height > MaxPixels || width * height > MaxPixels)
        {
            throw new InvalidDataException($"its header says {width} × {height} pixels; a scene has from 1 to {MaxPixels:N0}");
        }

        return input.Remaining < Math.Floor(width * height * leastBytesPerPixel) ? throw new EndOfStreamException() : new Plane((int)width, (int)height);
    }

    /// <summary>Rec. 709.</summary>
    internal static double Luminance(double red, double green, double blue) => (0.2126 * red) + (0.7152 * green) + (0.0722 * blue);
}
