namespace Dse;

/// <summary>One design of a <see cref="SensorArchitecture"/>: its curve, its simulation and what it uses. Flux is photocurrent in e⁻/s.</summary>
public abstract class SensorModel
{
    /// <summary>Why the design cannot work, or null. Keep numbers out of it, so that a run can count it.</summary>
    public virtual string? Infeasibility => null;

    /// <summary>The largest flux that is still measured.</summary>
    public abstract double MaxFluxEs { get; }

    /// <summary>Every flux at which the SNR jumps or turns. Between them it must only rise or only fall.</summary>
    public abstract IEnumerable<double> BreakpointsEs { get; }

    /// <summary>The times of a frame's exposures. They follow each other, and fit in exposure_s.</summary>
    public abstract IReadOnlyList<double> ExposuresS { get; }

    /// <summary>Times that the ADC converts a pixel in a frame.</summary>
    public virtual int ReadsPerPixel => ExposuresS.Count;

    /// <summary>Bits that are sent for a pixel beyond those of one read.</summary>
    public virtual double ExtraOutputBits => 0;

    /// <summary>Bits of frame buffer for each pixel. Each read writes them once and reads them once.</summary>
    public virtual double BufferBitsPerPixel => 0;

    /// <summary>Transistors beyond those of a 4T pixel.</summary>
    public virtual double ExtraPixelTransistors => 0;

    /// <summary>Charge that a pixel stores beyond full_well_e, on a capacitor.</summary>
    public virtual double ExtraPixelStorageE => 0;

    /// <summary>The variance of the estimate of a flux, in (e⁻/s)². Dse adds PRNU and DSNU.</summary>
    public abstract double FluxVarianceEs2(double fluxEs);

    /// <summary>Simulates one pixel, and gives its estimate of the flux, or infinity if it saturated.</summary>
    public abstract double Measure(PixelSignals pixel);
}
