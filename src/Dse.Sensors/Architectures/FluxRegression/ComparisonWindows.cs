namespace Dse.Sensors.Architectures.FluxRegression;

/// <summary>
/// In steady light, the comparisons of each sweep whose outcome noise can decide. Those before the window find the pixel not yet crossed,
/// and those after it find it crossed, but for a chance of 2e-8. Rates within 1/64 of each other share their windows.
/// </summary>
internal sealed class ComparisonWindows(float[] chargesE, int[] sweepStarts, double noiseE)
{
    private const double Sigmas = 5.5;

    /// <summary>How much further than a normal one a Poisson count reaches: (z² − 1) / 6, and one for rounding.</summary>
    private const double SkewE = 6;

    /// <summary>A bin is a float's exponent and the first six bits of its mantissa.</summary>
    private const int BinShift = 17;

    // Beyond these rates nothing changes: no frame collects an electron, or any well is full at once.
    private static readonly int FirstBin = BinOf(1e-7f), LastBin = BinOf(1e12f);

    private readonly (int First, int Last)[]?[] byBin = new (int, int)[]?[LastBin - FirstBin + 1];

    /// <summary>By sweep, for a rate in electrons a comparison. An empty window ends just before it starts.</summary>
    public (int First, int Last)[] At(float rateE)
    {
        int bin = Math.Clamp(BinOf(rateE), FirstBin, LastBin);
        return byBin[bin - FirstBin] ??= Find(LeastRateOf(bin), LeastRateOf(bin + 1));
    }

    private static int BinOf(float rateE) => BitConverter.SingleToInt32Bits(rateE) >> BinShift;

    private static double LeastRateOf(int bin) => BitConverter.Int32BitsToSingle(bin << BinShift);

    private (int First, int Last)[] Find(double leastRateE, double greatestRateE)
    {
        double MarginE(double meanE) => (Sigmas * Math.Sqrt((noiseE * noiseE) + meanE)) + SkewE;
        bool IsSurely(bool above, int time) => above
            ? (leastRateE * time) - MarginE(leastRateE * time) > chargesE[time]
            : (greatestRateE * time) + MarginE(greatestRateE * time) < chargesE[time];

        var windows = new (int, int)[sweepStarts.Length - 1];
        for (int sweep = 0; sweep < windows.Length; sweep++)
        {
            bool endsAbove = sweep % 2 == 0;
            int first = sweepStarts[sweep] + 1, last = sweepStarts[sweep + 1];
            while (first <= last && IsSurely(!endsAbove, first))
            {
                first++;
            }

            while (last >= first && IsSurely(endsAbove, last))
            {
                last--;
            }

            windows[sweep] = (first, last);
        }

        return windows;
    }
}
