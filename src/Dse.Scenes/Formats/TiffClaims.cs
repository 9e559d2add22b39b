namespace Dse.Scenes.Formats;

/// <summary>LibTiff allocates whatever a directory claims, so the first directory is held against the file's size beforehand.</summary>
internal static class TiffClaims
{
    private const int Width = 256, Height = 257, Channels = 277, TileWidth = 322, TileHeight = 323, TileDepth = 32998, Depth = 32997;

    public static bool ArePlausible(ByteReader input)
    {
        long fileBytes = input.Remaining;
        byte[] start = input.ReadBytes(4);
        bool isBigEndian = start[0] == 'M', isBig = start.Contains((byte)43);
        int wordBytes = isBig ? 8 : 4;
        double Number(byte[] bytes, int size) => new SampleType('u', size, isBigEndian).At(bytes, 0);
        double Next(int size) => Number(input.ReadBytes(size), size);
        input.Skip(isBig ? 4 : 0);
        input.Seek((long)Next(wordBytes));
        var values = new Dictionary<int, double>();
        for (double entries = Next(isBig ? 8 : 2); entries > 0; entries--)
        {
            var (tag, type, count, value) = ((int)Next(2), Next(2), Next(wordBytes), input.ReadBytes(wordBytes));

            // The types are SHORT, LONG and LONG8.
            values.TryAdd(tag, Number(value, type == 3 ? 2 : type == 16 ? wordBytes : 4));
            if (count > fileBytes)
            {
                return false;
            }
        }

        double Value(int tag, double absent = 1) => values.GetValueOrDefault(tag, absent);
        ImageReader.CheckSize((long)Value(Width, 0), (long)Value(Height, 0));
        double tiles = Math.Ceiling(Value(Width) / Value(TileWidth, Value(Width))) * Math.Ceiling(Value(Height) / Value(TileHeight, Value(Height)));
        return tiles <= fileBytes && Value(Channels) <= TiffReader.MostChannels && Value(Depth) == 1 && Value(TileDepth) == 1;
    }
}
