namespace Dse.Sensors.Architectures.FluxRegression;

/// <summary>Figure 5.8.1, bottom right: a line through the crossings of each stretch of the frame gives several flux samples.</summary>
internal sealed class PiecewiseFit(Reference reference, int samples, int[] sweepStarts, double[] halfwayChargesE)
{
    /// <summary>In electrons a comparison. NaN if the pixel was too full in that stretch to give the crossings of a line.</summary>
    public double RateE(int[][] lastBefore, int x, int sample)
    {
        var line = default(LineSums);
        for (int sweeps = reference.Sweeps / samples, sweep = sample * sweeps; sweep < (sample + 1) * sweeps; sweep++)
        {
            int last = lastBefore[sweep][x];
            if (last > sweepStarts[sweep] && last < sweepStarts[sweep + 1] && halfwayChargesE[last] < Reference.UsableSwing * reference.FullE)
            {
                line.Add(last + 0.5, halfwayChargesE[last]);
            }
        }

        return Reference.FitsIntercept(line.Count) ? line.Slope : double.NaN;
    }
}

/// <summary>Least squares of charge against time.</summary>
internal struct LineSums
{
    private double times, charges, squares, products;

    public int Count { get; private set; }

    public readonly double Slope => ((Count * products) - (times * charges)) / ((Count * squares) - (times * times));

    public readonly double SlopeThroughOrigin => products / squares;

    public void Add(double time, double chargeE) =>
        (Count, times, charges, squares, products) = (Count + 1, times + time, charges + chargeE, squares + (time * time), products + (time * chargeE));
}
