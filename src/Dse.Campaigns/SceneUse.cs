namespace Dse.Campaigns;

/// <summary>A scene, known by the hash of its content, at the brightness that a campaign gives it.</summary>
internal sealed record SceneUse(string Name, string Hash, int WidthPx, int HeightPx, double MedianLux)
{
    public double MedianFluxEs(Sensors.Design design) => MedianLux * Sensors.Parameters.Common.FluxPerLux(design);
}
