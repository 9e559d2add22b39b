using Dse.Sensors.Parameters;

namespace Dse.Sensors.Simulation;

/// <summary>A window of time in which a storage node gets a share of the pixel's current.</summary>
internal readonly record struct Collection(double FromS, double TimeS, double Share = 1);

/// <summary>A chip whose pixels work alone, written one pixel at a time.</summary>
internal abstract class PixelwiseChip(Design design, IReadOnlyList<Collection> collections) : Chip(design)
{
    public override int ReadsPerPixel => collections.Count;

    protected double DarkEs { get; } = design[Common.DarkCurrentEs];

    public override void Capture(TileFrame frame)
    {
        var pixels = new PixelRow(Design, frame);
        var pixel = new PixelSignals(Design, frame, pixels, collections.Count);
        for (int y = frame.Top; y < frame.Bottom; y++)
        {
            pixels.Select(y);
            for (int index = 0; index < collections.Count; index++)
            {
                pixels.Draw(index);
                Collect(pixels, collections[index], pixel.Scratch);
                pixels.Electrons.CopyTo(pixel.Collected[index], 0);
            }

            var estimates = frame.Estimates(y);
            var isSaturated = frame.IsSaturated(y);
            for (int x = 0; x < frame.Width; x++)
            {
                pixel.MoveTo(x);
                var (fluxEs, hasSaturated) = Measure(pixel);
                (estimates[x], isSaturated[x]) = ((float)fluxEs, hasSaturated ? -1 : 0);
            }

            frame.Recorder?.Codes("raw", "The ADC code of the pixel's last read", y, pixel.Codes, 0, 1 << Design.Integer(Adc.Bits));
        }
    }

    /// <summary>Fills the row's electrons. The two scratch rows last until the row is measured.</summary>
    protected virtual void Collect(PixelRow pixels, Collection collection, float[][] scratch) => pixels.Collect(collection.FromS, collection.TimeS, collection.Share);

    protected abstract (double FluxEs, bool IsSaturated) Measure(PixelSignals pixel);
}
