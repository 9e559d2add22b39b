using System.Text.Json.Nodes;

namespace Dse.Tests.EndToEnd;

public sealed class StreamTests : IDisposable
{
    private const string Good = """{"architecture": "multi_exposure", "exposure_ratio": 32}""";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Every_line_gets_one_answer_in_order_however_bad_it_is()
    {
        string[] bad = ["{", "", "[1]", "null", """{"adc_bit": 3}""", """{"adc_bits": 99}""", """{"adc_bits": [8, 9]}""", """{"adc_bits": 8, "adc_bits": 9}""", """{"merge": "\ud800"}""", new('[', 100_000)];
        string campaign = scratch.Write("c.yaml", "base: {read_noise_e: 3}\nconstraints: [dr_db > 200]");
        var answers = await AskAsync(ChildProcess.StartDse(["eval", "--stream", "--campaign", campaign, "--out", scratch["out"]]), [Good, .. bad, """{"exposure_s": 1}""", Good]);

        Assert.Equal(["ok", .. bad.Select(_ => "failed"), "infeasible", "ok"], answers.Select(answer => (string)answer["status"]!));
        Assert.Contains("line 6", (string)answers[5]["reason"]!);
        Assert.False((bool)answers[0]["meets_constraints"]!);
        var alone = (await ChildProcess.Dse("eval", "--set", "architecture=multi_exposure", "--set", "exposure_ratio=32", "--set", "read_noise_e=3", "--json")).Json;
        Assert.All(["design_id", "dr_db", "power_mw"], name => Assert.Equal(alone[name]!.ToString(), answers[0][name]!.ToString()));
        Assert.Equal(["infeasible", "ok"], DuckDb.Texts($"SELECT status FROM {DuckDb.Designs(scratch["out"])} ORDER BY 1"));
    }

    [Fact]
    public async Task A_cluster_gives_the_same_answers()
    {
        string[] arguments = ["eval", "--stream", "--campaign", scratch.Write("c.yaml", "scenes: [{builtin: lamp_text}]\nfidelity: simulated\nframes: 1")];
        string[] lines = [Good, "{", """{"adc_bits": 9}"""];
        using var cluster = new LocalCluster();
        await cluster.StartAsync(1);
        Assert.Equal((await AskAsync(ChildProcess.StartDse(arguments), lines)).Select(answer => answer.ToString()), (await AskAsync(cluster.Dse(arguments), lines)).Select(answer => answer.ToString()));
    }

    [Fact]
    public async Task Optuna_drives_it_and_finds_the_front_of_the_recorded_rows()
    {
        string[] arguments = [Repository.PathOf("experiments", "optuna_stream.py"), "--dse", $"dotnet '{ChildProcess.DseAssembly}'", "--trials", "150", "--out", scratch["out"]];
        var optuna = (await new ChildProcess(Repository.Python("optuna"), arguments).EndAsync()).Succeeded();
        Assert.Equal(
            DuckDb.BruteForceFront($"SELECT * FROM {DuckDb.Designs(scratch["out"])} WHERE status = 'ok'", ["dr_db"], ["snr_dip_db", "power_mw"]),
            optuna.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(',')[0]).Distinct().Order(StringComparer.Ordinal));
    }

    private static async Task<JsonNode[]> AskAsync(ChildProcess stream, string[] lines)
    {
        await stream.Input.WriteAsync(string.Join('\n', lines));
        stream.Input.Close();
        return [.. (await stream.EndAsync()).Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }
}
