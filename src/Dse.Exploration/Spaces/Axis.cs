namespace Dse.Exploration.Spaces;

/// <summary>The values that one parameter may take, laid out along the unit interval. Axes of one name mean the same thing in different spaces.</summary>
internal abstract record Axis(string Name)
{
    /// <summary>Null for a continuous axis.</summary>
    public abstract long? Levels { get; }

    /// <summary>Whether values that lie close together are alike.</summary>
    public virtual bool IsOrdered => true;

    /// <summary>For a unit from 0 to 1, both included.</summary>
    public abstract double ValueAt(double unit);

    /// <summary>The middle of the stretch that gives the nearest value.</summary>
    public abstract double UnitOf(double value);

    /// <summary>Of a discrete axis, counting from 0.</summary>
    public abstract double Level(long number);

    /// <summary>The number of the nearest level of a discrete axis.</summary>
    public abstract long LevelOf(double value);

    public abstract bool Holds(double value);

    /// <summary>Each value gets an equal stretch, however far apart they are.</summary>
    internal sealed record Listed(string Name, double[] Values, bool IsCategorical) : Axis(Name)
    {
        private readonly double[] sorted = [.. Values.Order()];

        public override long? Levels => sorted.Length;

        public override bool IsOrdered => !IsCategorical;

        public override double ValueAt(double unit) => sorted[Math.Min((int)(unit * sorted.Length), sorted.Length - 1)];

        public override double UnitOf(double value) => (LevelOf(value) + 0.5) / sorted.Length;

        public override double Level(long number) => sorted[number];

        public override long LevelOf(double value)
        {
            int found = Array.BinarySearch(sorted, value), above = ~found;
            return found >= 0 ? found : above == sorted.Length || (above > 0 && value - sorted[above - 1] <= sorted[above] - value) ? above - 1 : above;
        }

        public override bool Holds(double value) => Array.BinarySearch(sorted, value) >= 0;
    }

    /// <summary>Everything from one end to the other, or every whole number. <paramref name="From"/> is below <paramref name="To"/>.</summary>
    internal sealed record Interval(string Name, double From, double To, bool IsLogarithmic, bool IsInteger) : Axis(Name)
    {
        /// <summary>Low bits of a value that are rounded away, since the logarithm's last bit differs between platforms. 12 digits remain.</summary>
        private const int DroppedBits = 12;

        public override long? Levels => IsInteger ? (long)(To - From) + 1 : null;

        // A whole number owns half a step on both sides.
        private double Low => Scaled(IsInteger ? From - 0.5 : From);

        private double High => Scaled(IsInteger ? To + 0.5 : To);

        public override double ValueAt(double unit)
        {
            double scaled = Low + (unit * (High - Low)), value = IsLogarithmic ? Math.Exp(scaled) : scaled;
            long bits = (BitConverter.DoubleToInt64Bits(value) + (1L << (DroppedBits - 1))) >> DroppedBits << DroppedBits;
            return unit <= 0 ? From : unit >= 1 ? To : Math.Clamp(IsInteger ? Math.Round(value) : BitConverter.Int64BitsToDouble(bits), From, To) + 0.0;
        }

        public override double UnitOf(double value) => (Scaled(Math.Clamp(value, From, To)) - Low) / (High - Low);

        public override double Level(long number) => From + number;

        public override long LevelOf(double value) => (long)(Math.Clamp(Math.Round(value), From, To) - From);

        public override bool Holds(double value) => value >= From && value <= To;

        private double Scaled(double value) => IsLogarithmic ? Math.Log(value) : value;
    }
}
