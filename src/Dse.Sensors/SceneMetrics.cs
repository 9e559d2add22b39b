namespace Dse.Sensors;

/// <summary>How well a sensor measures a scene's lit pixels. e is a pixel's error over its flux.</summary>
internal sealed record SceneMetrics(double SnrDb, double UsableFraction, double UsableStops, double SaturatedFraction, double EdgeScore)
{
    /// <summary>The largest |e| of a usable pixel.</summary>
    public const float UsableError = 0.1f;

    public static IReadOnlyList<Metric<SceneMetrics>> Columns { get; } =
    [
        new("scene_snr_db", "dB", scene => scene.SnrDb, "−10·log10 of the mean squared relative error, each pixel's capped at 1"),
        new("scene_usable_fraction", "", scene => scene.UsableFraction, "Share of the pixels measured within 10%"),
        new("scene_usable_stops", "stop", scene => scene.UsableStops, "That share within each occupied stop, summed over the stops"),
        new("scene_saturated_fraction", "", scene => scene.SaturatedFraction, "Share of the pixels that saturate"),
        new("scene_edge_score", "", scene => scene.EdgeScore, "Simulated only: correlation of the Sobel edges of log estimate and log flux") { IsOptional = true },
    ];

    /// <summary>The worse value of each metric. An edge score is NaN where it does not apply.</summary>
    public SceneMetrics Worst(SceneMetrics other) => new(
        Math.Min(SnrDb, other.SnrDb),
        Math.Min(UsableFraction, other.UsableFraction),
        Math.Min(UsableStops, other.UsableStops),
        Math.Max(SaturatedFraction, other.SaturatedFraction),
        double.MinNumber(EdgeScore, other.EdgeScore));
}
