using Dse;

namespace Example;

/// <summary>One exposure that is read several times without a reset. The last read that is not saturated counts.</summary>
public sealed class UpTheRamp : SensorArchitecture
{
    public override string Name => "up_the_ramp";

    public override string Description => "Non-destructive reads during one exposure";

    public override IReadOnlyList<SensorParameter> Parameters { get; } =
    [
        SensorParameter.Whole("ramp_reads", 4, 1, 16, "Reads in a frame"),
        SensorParameter.Real("ramp_ratio", "", 4, 1.5, 1000, "The time of each read over that of the one before"),
    ];

    public override SensorModel Build(SensorDesign design) => new Model(design);

    private sealed class Model(SensorDesign design) : SensorModel
    {
        private readonly double wellE = design["full_well_e"], darkEs = design["dark_current_e_s"];

        // From the earliest read to the last, which is at the end of the exposure.
        private readonly double[] readTimesS =
            [.. Enumerable.Range(1, (int)design["ramp_reads"]).Select(read => design["exposure_s"] * Math.Pow(design["ramp_ratio"], read - design["ramp_reads"]))];

        public override double MaxFluxEs => (wellE / readTimesS[0]) - darkEs;

        public override IEnumerable<double> BreakpointsEs =>
            readTimesS.SelectMany(timeS => (double[])[(wellE / timeS) - darkEs, (wellE / design["gain_ratio"] / timeS) - darkEs]);

        public override IReadOnlyList<double> ExposuresS => [.. readTimesS.Select((timeS, read) => timeS - (read == 0 ? 0 : readTimesS[read - 1]))];

        public override double ExtraOutputBits => Math.Ceiling(Math.Log2(readTimesS.Length));

        public override double BufferBitsPerPixel => readTimesS.Length == 1 ? 0 : design["adc_bits"] + ExtraOutputBits;

        public override double FluxVarianceEs2(double fluxEs)
        {
            double timeS = readTimesS.LastOrDefault(candidate => (fluxEs + darkEs) * candidate <= wellE, readTimesS[0]);
            return design.ReadVarianceE2((fluxEs + darkEs) * timeS) / (timeS * timeS);
        }

        public override double Measure(PixelSignals pixel)
        {
            double chargeE = 0, fluxEs = double.PositiveInfinity;
            for (int read = 0; read < readTimesS.Length; read++)
            {
                double readE = pixel.Read(chargeE += pixel.Electrons(read));
                fluxEs = double.IsFinite(readE) ? (readE / readTimesS[read]) - darkEs : fluxEs;
            }

            return fluxEs;
        }
    }
}
