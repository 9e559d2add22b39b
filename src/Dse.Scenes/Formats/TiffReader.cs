using BitMiracle.LibTiff.Classic;
using Dse.Sensors;

namespace Dse.Scenes.Formats;

/// <summary>The first picture of a TIFF, grey or RGB, in strips or tiles. Integers are scaled so that white is 1.</summary>
internal static class TiffReader
{
    public const int MostChannels = 64;

    /// <summary>LZW does better than deflate on a flat picture.</summary>
    private const int MostPackingRatio = 3000;

    static TiffReader() => Tiff.SetErrorHandler(new Quiet());

    public static Plane Read(Stream stream, Action<string> warn)
    {
        try
        {
            stream.Position = 0;
            stream.Position = TiffClaims.ArePlausible(new ByteReader(stream)) ? 0 : throw Damaged();
            using var tiff = Tiff.ClientOpen("scene", "r", stream, new TiffStream()) ?? throw Damaged();
            return Turn(ReadPixels(tiff, stream.Length, warn), Field(tiff, TiffTag.ORIENTATION, 1));
        }
        catch (Exception failure) when (failure is not (InvalidDataException or IOException or OutOfMemoryException))
        {
            // The library has no exception type of its own for a damaged file.
            throw Damaged();
        }
    }

    private static int Field(Tiff tiff, TiffTag tag, int absent) => tiff.GetField(tag)?[0].ToInt() ?? absent;

    private static Plane ReadPixels(Tiff tiff, long fileBytes, Action<string> warn)
    {
        var (compression, bits, channels) = ((Compression)Field(tiff, TiffTag.COMPRESSION, 1), Field(tiff, TiffTag.BITSPERSAMPLE, 1), Field(tiff, TiffTag.SAMPLESPERPIXEL, 1));
        var photometric = (Photometric)Field(tiff, TiffTag.PHOTOMETRIC, channels < 3 ? 1 : 2);
        var type = new SampleType(Field(tiff, TiffTag.SAMPLEFORMAT, 1) switch { 1 or 4 => 'u', 2 => 'i', 3 => 'f', _ => '?' }, bits / 8);
        int colours = photometric == Photometric.RGB || channels == 3 ? 3 : 1;
        if (!tiff.IsCodecConfigured(compression) || photometric is not (Photometric.RGB or Photometric.MINISBLACK or Photometric.MINISWHITE) || bits % 8 != 0 || !type.IsKnown || channels < colours)
        {
            throw new InvalidDataException($"it is a TIFF of a kind that is not read ({photometric}, {channels} × {bits} bits, compression {compression}); {ImageReader.Convert}");
        }

        var picture = ImageReader.Allocate(Field(tiff, TiffTag.IMAGEWIDTH, 0), Field(tiff, TiffTag.IMAGELENGTH, 0), fileBytes, (double)channels * type.Bytes / MostPackingRatio);
        if (bits == 8)
        {
            warn(ImageReader.NotHdr);
        }

        // A strip is a tile as wide as the picture.
        bool isTiled = tiff.IsTiled(), isPlanar = Field(tiff, TiffTag.PLANARCONFIG, 1) == 2;
        int width = isTiled ? Field(tiff, TiffTag.TILEWIDTH, 0) : picture.Width, stride = isPlanar ? 1 : channels;
        int height = isTiled ? Field(tiff, TiffTag.TILELENGTH, 0) : (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP, -1), (uint)picture.Height);
        double tileBytes = (double)width * height * stride * type.Bytes;
        byte[] tile = width > 0 && height > 0 && tileBytes <= Math.Min(Array.MaxLength, fileBytes * MostPackingRatio) ? new byte[(int)tileBytes] : throw Damaged();
        int across = ((picture.Width - 1) / width) + 1, perPlane = across * (((picture.Height - 1) / height) + 1);
        for (int number = 0; number < perPlane * (isPlanar ? colours : 1); number++)
        {
            int left = number % across * width, top = number % perPlane / across * height, rows = Math.Min(height, picture.Height - top), columns = Math.Min(width, picture.Width - left);
            if ((ulong)tiff.RawStripSize(number) > (ulong)fileBytes || (isTiled ? tiff.ReadEncodedTile(number, tile, 0, -1) : tiff.ReadEncodedStrip(number, tile, 0, -1)) < rows * width * stride * type.Bytes)
            {
                throw Damaged();
            }

            double weight = isPlanar ? ImageReader.Weight(number / perPlane, colours) : 1, fullScale = type.FullScale;
            for (int y = 0; y < rows; y++)
            {
                for (int x = 0; x < columns; x++)
                {
                    double value = type.LuminanceAt(tile, ((y * width) + x) * stride, isPlanar ? 1 : colours) / fullScale;
                    picture[left + x, top + y] += (float)(weight * (photometric == Photometric.MINISWHITE ? 1 - value : value));
                }
            }
        }

        return picture;
    }

    /// <summary>Orientations 5 to 8 store columns as rows.</summary>
    private static Plane Turn(Plane stored, int orientation)
    {
        if (orientation is < 2 or > 8)
        {
            return stored;
        }

        bool swaps = orientation > 4, flipsX = orientation is 2 or 3 or 6 or 7, flipsY = orientation is 3 or 4 or 7 or 8;
        var picture = swaps ? new Plane(stored.Height, stored.Width) : new Plane(stored.Width, stored.Height);
        for (int index = 0; index < stored.Pixels.Length; index++)
        {
            var (x, y) = swaps ? (index / stored.Width, index % stored.Width) : (index % stored.Width, index / stored.Width);
            picture[flipsX ? picture.Width - 1 - x : x, flipsY ? picture.Height - 1 - y : y] = stored.Pixels[index];
        }

        return picture;
    }

    private static InvalidDataException Damaged() => new("it is a damaged TIFF; it may have been cut short in a copy");

    /// <summary>The library prints by default. Its return values say all that is needed.</summary>
    private sealed class Quiet : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
