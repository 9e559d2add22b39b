namespace Dse.Scenes.BuiltIn;

/// <summary>Seeded randomness that depends only on the place. Like the scenes, it uses no function that differs between machines.</summary>
internal readonly struct Texture(long seed)
{
    /// <summary>From 0 to 1, unrelated from one cell to the next.</summary>
    public double Cell(double column, double row)
    {
        // SplitMix64's finaliser.
        ulong bits = ((ulong)(long)Math.Floor(column) * 0x9E3779B97F4A7C15) + ((ulong)(long)Math.Floor(row) * 0xD1B54A32D192ED03) + ((ulong)seed * 0x8CB92BA72F3D8DD7) + 1;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return ((bits ^ (bits >> 31)) >> 11) / (double)(1L << 53);
    }

    /// <summary>From 0 to 1, smooth over one unit.</summary>
    public double Smooth(double x, double y)
    {
        double across = Ease(x - Math.Floor(x)), down = Ease(y - Math.Floor(y));
        return Mix(Mix(Cell(x, y), Cell(x + 1, y), across), Mix(Cell(x, y + 1), Cell(x + 1, y + 1), across), down);
    }

    /// <summary>A factor around 1 that varies by up to <paramref name="depth"/>, at two scales.</summary>
    public double Grain(double x, double y, double depth) => 1 + (depth * (((4 * Smooth(x, y)) + (2 * Smooth(3.1 * x, 3.1 * y)) - 3) / 3));

    private static double Ease(double share) => share * share * (3 - (2 * share));

    private static double Mix(double from, double to, double share) => from + (share * (to - from));
}
