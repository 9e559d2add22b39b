using Dse.Sensors.Curves;

namespace Dse.Sensors.Expectation;

/// <summary>Turns a scene's histogram and a sensor's responses into groups of pixels, each with a Gaussian error.</summary>
internal sealed class ExpectedScore
{
    [ThreadStatic]
    private static ExpectedScore? scratch;

    private readonly ErrorGroups groups = new();
    private readonly List<double> cuts = [];
    private readonly List<(double Flux, double Part)> pieces = [];
    private double[] binScratch = [];
    private int cut;

    private ExpectedScore(SceneHistogram scene) => Scene = scene;

    public SceneHistogram Scene { get; private set; }

    /// <summary>The flux of the scene's median pixel.</summary>
    public double MedianFluxEs { get; private set; }

    // Σ share · σ² and Σ share of the direct pixels added so far, by bin.
    private Span<double> VarianceSums => binScratch.AsSpan(0, Scene.Bins.Length);

    private Span<double> ShareSums => binScratch.AsSpan(Scene.Bins.Length, Scene.Bins.Length);

    public static SceneMetrics Of(Sensor sensor, SceneHistogram scene, double medianFluxEs)
    {
        var score = scratch ??= new ExpectedScore(scene);
        score.Start(scene, medianFluxEs);
        sensor.Expect(score);
        var (cappedError, usableFraction, usableStops) = score.groups.Integrate();
        double saturatedFraction = scene.ShareAbove(sensor.MaxFluxEs / medianFluxEs);
        return new SceneMetrics(
            Decibels.FromPower(1 / Math.Min(cappedError, 1)), Math.Min(usableFraction, 1), usableStops, Math.Min(saturatedFraction, 1), double.NaN);
    }

    /// <summary>Adds pixels that measure their own light, given as shares by bin.</summary>
    public void AddDirect(Response response, ReadOnlySpan<double> shares) => AddDirect(response, shares, canSaturate: true);

    /// <summary>Adds the direct pixels of the blocks whose brightest pixel is above one flux and not above another.</summary>
    public void AddBlocks(Response response, double abovePeakEs, double upToPeakEs)
    {
        int bins = Scene.Bins.Length;
        if (Scene.Peaks.Length == 0 || abovePeakEs / MedianFluxEs >= Scene.Peaks[^1].Peak.High)
        {
            return;
        }

        Span<double> shares = binScratch.AsSpan(2 * bins, bins), dimmer = binScratch.AsSpan(3 * bins, bins);
        Scene.SharesUpToPeak(upToPeakEs / MedianFluxEs, shares);
        Scene.SharesUpToPeak(abovePeakEs / MedianFluxEs, dimmer);
        for (int bin = 0; bin < bins; bin++)
        {
            shares[bin] -= dimmer[bin];
        }

        AddDirect(response, shares, canSaturate: upToPeakEs > response.MaxFluxEs);
    }

    /// <summary>Adds the pixels that borrow their estimate, which has the response's error at the borrowed level.</summary>
    public void AddBorrowed(Response response) => AddBorrowed(response, (_, flux) => response.Variance(flux));

    /// <summary>Adds the pixels that are the mean of neighbours, each as noisy as the direct pixels of that level are on average.</summary>
    public void AddRepaired(Response response, int neighbours) => AddBorrowed(
        response, (bin, flux) => (ShareSums[bin] > 0 ? VarianceSums[bin] / ShareSums[bin] : response.Variance(flux)) / neighbours);

    private void Start(SceneHistogram scene, double medianFluxEs)
    {
        (Scene, MedianFluxEs) = (scene, medianFluxEs);
        groups.Clear();
        if (binScratch.Length < 4 * scene.Bins.Length)
        {
            binScratch = new double[4 * scene.Bins.Length];
        }

        binScratch.AsSpan(0, 2 * scene.Bins.Length).Clear();
    }

    private void AddDirect(Response response, ReadOnlySpan<double> shares, bool canSaturate)
    {
        double maxFlux = response.MaxFluxEs;
        Span<double> varianceSums = VarianceSums, shareSums = ShareSums;
        StartCuts(response);
        for (int bin = 0; bin < shares.Length; bin++)
        {
            if (shares[bin] <= 0)
            {
                continue;
            }

            Split(Scene.Bins[bin]);
            foreach (var (flux, part) in pieces)
            {
                double share = shares[bin] * part, stopShare = share * Scene.StopWeights[bin];
                if (flux > maxFlux && canSaturate)
                {
                    groups.Add((maxFlux / flux) - 1, 0, share, stopShare);
                    continue;
                }

                double variance = response.Variance(Math.Min(flux, maxFlux));
                groups.Add(0, variance / (flux * flux), share, stopShare);
                varianceSums[bin] += share * variance;
                shareSums[bin] += share;
            }
        }
    }

    private void AddBorrowed(Response response, Func<int, double, double> varianceAt)
    {
        double maxFlux = response.MaxFluxEs;
        StartCuts(response);
        foreach (var row in Scene.Borrowed)
        {
            Split(row.Source);
            foreach (var (flux, part) in pieces)
            {
                double gain = Math.Min(1, maxFlux / flux);
                double relativeVariance = flux > maxFlux ? 0 : varianceAt(row.NearestBin, flux) / (flux * flux);
                foreach (var cell in row.Cells)
                {
                    groups.Add((gain * cell.Ratio) - 1, relativeVariance * cell.Ratio * cell.Ratio, cell.PixelShare * part, cell.StopShare * part);
                }
            }
        }
    }

    /// <summary>Lists the fluxes at which a pixel's score jumps.</summary>
    private void StartCuts(Response response)
    {
        response.ListBreakpoints(cuts);
        cuts.Add(response.MaxFluxEs / (1 - SceneMetrics.UsableError));
        cuts.Add(double.PositiveInfinity);
        cut = 0;
    }

    /// <summary>Cuts a bin where the score jumps. Bins must come in rising order.</summary>
    private void Split(LevelBin bin)
    {
        pieces.Clear();
        double low = bin.Low * MedianFluxEs, high = bin.High * MedianFluxEs;
        while (cuts[cut] <= low)
        {
            cut++;
        }

        if (cuts[cut] >= high)
        {
            pieces.Add((bin.Mean * MedianFluxEs, 1));
            return;
        }

        for (double from = low; from < high;)
        {
            double to = cuts[cut] < high ? cuts[cut++] : high;
            pieces.Add(((from + to) / 2, (to - from) / (high - low)));
            from = to;
        }
    }
}
