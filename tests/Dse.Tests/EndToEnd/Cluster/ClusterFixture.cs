namespace Dse.Tests.EndToEnd.Cluster;

/// <summary>Cluster tests run one at a time and alone, since a starved silo would be taken for dead.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class OnACluster : ICollectionFixture<ClusterFixture>;

/// <summary>A campaign at each fidelity, and the rows that an embedded run gives.</summary>
public sealed class ClusterFixture : IAsyncLifetime
{
    public static readonly string[] Fidelities = ["expected", "simulated"];

    private readonly Scratch scratch = new();

    public string Campaign(string fidelity) => scratch[$"{fidelity}.yaml"];

    public string Embedded(string fidelity) => scratch[fidelity];

    public async ValueTask InitializeAsync()
    {
        foreach (var (fidelity, wells) in Fidelities.Zip((int[])[1200, 6]))
        {
            scratch.Write($"{fidelity}.yaml", $$"""
                base: {full_well_e: {from: 5000, to: 50000, count: {{wells}}, scale: log}, prnu: 0.01}
                spaces:
                  - {architecture: multi_exposure, exposure_count: [2, 3], merge: weighted}
                  - {architecture: block_adaptive, stacked: [true, false]}
                  - {architecture: tone_mapping, full_well_e: [10000, 20000]}
                scenes: [{builtin: night_road}]
                fidelity: {{fidelity}}
                objectives: {scene_snr_db: max, power_mw: min}
                """);
            (await ChildProcess.Dse("run", Campaign(fidelity), "--out", Embedded(fidelity))).Succeeded();
        }
    }

    public ValueTask DisposeAsync()
    {
        scratch.Dispose();
        return default;
    }
}
