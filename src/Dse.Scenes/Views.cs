using Dse.Scenes.Formats;
using Dse.Sensors;

namespace Dse.Scenes;

/// <summary>Eight-bit PNG files for looking at, not for measuring.</summary>
internal static class Views
{
    /// <summary>The values that a logarithmic view of the picture shows as black and as white.</summary>
    public static (double Black, double White) LogRange(Plane picture)
    {
        var lit = new PositiveValues(picture.Pixels);
        return lit.Count == 0 ? (1, 2) : (lit.Quantile(0.001) / 2, lit.Quantile(1));
    }

    /// <summary>Grey rises with the logarithm of the value, and faster in the shadows, where most of a scene lies.</summary>
    public static byte[] Log(Plane picture, (double Black, double White) range) => Grey(
        picture, value => value > range.Black ? Math.Pow(Math.Log(value / range.Black) / Math.Log(range.White / range.Black), 0.8) : 0);

    public static byte[] Grey(Plane picture, Func<float, double> brightness) =>
        PngWriter.Encode(picture.Width, picture.Height, 1, 8, Array.ConvertAll(picture.Pixels, value => ToByte(brightness(value))));

    private static byte ToByte(double brightness) => (byte)Math.Round(255 * Math.Clamp(brightness, 0, 1));
}
