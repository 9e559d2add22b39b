using Dse.Sensors;

namespace Dse.Cluster.Hosting;

/// <summary>What a silo's operator decides.</summary>
internal sealed record SiloSettings
{
    /// <summary>Threads that compute.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Rows of a scene tile, or null to suit the scene. No result depends on it.</summary>
    public int? TileRows { get; init; }

    public ArchitectureCatalog Catalog { get; init; } = ArchitectureCatalog.BuiltIn;
}
