using Dse.Sensors;
using StbImageSharp;

namespace Dse.Scenes.Formats;

internal static class JpegReader
{
    /// <summary>A block of 64 pixels takes at least a bit.</summary>
    private const double LeastBytesPerPixel = 1.0 / 512;

    public static Plane Read(Stream stream, Action<string> warn)
    {
        try
        {
            stream.Position = 0;
            var size = ImageInfo.FromStream(stream) ?? throw new InvalidOperationException("its header cannot be read");
            var picture = ImageReader.Allocate(size.Width, size.Height, stream.Length, LeastBytesPerPixel);
            stream.Position = 0;
            byte[] samples = ImageResult.FromStream(stream, ColorComponents.RedGreenBlue).Data;
            var type = new SampleType('u', 1);
            for (int index = 0; index < picture.Pixels.Length; index++)
            {
                picture.Pixels[index] = (float)(type.LuminanceAt(samples, 3 * index, 3) / byte.MaxValue);
            }

            warn(ImageReader.NotHdr);
            return picture;
        }
        catch (InvalidOperationException failure)
        {
            throw new InvalidDataException($"it is a damaged or unusual JPEG ({failure.Message}); {ImageReader.Convert}");
        }
    }
}
