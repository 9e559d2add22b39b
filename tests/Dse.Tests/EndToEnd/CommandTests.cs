using System.Globalization;
using Dse.Sensors;

namespace Dse.Tests.EndToEnd;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Eval_takes_a_file_and_settings()
    {
        string path = scratch.Write("d.json", """{"architecture": "short_integration", "short_count": 1, "read_noise_e": 0}""");
        var row = (await ChildProcess.Dse("eval", path, "--set", "adc_bits=24", "--set", "short_count=8", "--json")).Json;

        // Sasaki's equation 8.
        Assert.Equal(10 * Math.Log10(120.0 / 8), (double)row["snr_dip_db"]!, 0.001);
        Assert.Null(row["scene_snr_db"]);
        Assert.Equal("infeasible", (string)(await ChildProcess.Dse("eval", "--set", "exposure_s=1", "--json")).Json["status"]!);
        (await ChildProcess.Dse("eval", "--set", "adc_bits=99")).WasBadInput("--set adc_bits=99", "1 to 24");
    }

    [Fact]
    public async Task Curve_prints_shot_noise_up_to_the_full_well()
    {
        string[] lines = (await ChildProcess.Dse("curve", "--set", "read_noise_e=0", "--set", "adc_bits=24", "--csv")).Succeeded().Output.TrimEnd().Split('\n');
        Assert.Equal("flux_e_s,snr_db", lines[0]);
        var points = lines[1..].Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()).ToList();
        Assert.All(points.Where(point => point[0] > 1), point => Assert.Equal(10 * Math.Log10(point[0] / 30), point[1], 0.001));
        Assert.Equal(300_000, points[^1][0], 0.01);
    }

    [Fact]
    public async Task Scene_describes_a_file_whatever_its_name()
    {
        File.WriteAllBytes(scratch["picture.dat"], [.. "Pf\n3 1\n-1\n"u8, .. new float[] { 1, float.NaN, 3 }.SelectMany(BitConverter.GetBytes)]);
        var figures = (await ChildProcess.Dse("scene", scratch["picture.dat"], "--json")).Json;
        Assert.Equal((3, 2, 3, 1), ((int)figures["width_px"]!, (int)figures["luminance_median"]!, (int)figures["luminance_max"]!, (int)figures["nonfinite_pixels"]!));
        (await ChildProcess.Dse("scene", scratch.Write("text.hdr", "hello"))).WasBadInput("text.hdr", "neither");
    }

    [Fact]
    public async Task List_names_every_parameter()
    {
        string listing = (await ChildProcess.Dse("list")).Succeeded().Output;
        Assert.All(ArchitectureCatalog.BuiltIn.Parameters, parameter => Assert.Contains($"  {parameter.Name} ", listing));
    }

    [Theory]
    [InlineData("table.parquet", "front.parquet")]
    [InlineData("table.csv", "front.parquet")]
    [InlineData("table.parquet", "front.csv")]
    public async Task Pareto_takes_another_programs_table(string source, string target)
    {
        string rows = """
            SELECT i AS id, (hash(i) % 1000)::INT AS gain, CASE WHEN i % 7 > 0 THEN (hash(i + 1) % 5000) / 8 END AS cost, ((hash(i + 2) % 900) / 4)::DECIMAL(9, 2) AS size,
                   ['red', 'blue', 'green'][i % 3 + 1] AS colour, DATE '2026-01-01' + (i % 99)::INT AS day, i % 2 = 0 AS even FROM range(5000) t(i)
            """;
        DuckDb.Rows($"COPY ({rows}) TO '{scratch[source]}' {(source.EndsWith(".csv", StringComparison.Ordinal) ? "" : "(ROW_GROUP_SIZE 2048)")}");
        (await ChildProcess.Dse(
            "pareto", scratch[source], "--objective", "gain:max", "--objective", "cost:min", "size:min", "--where", "colour != 'red' and even", "--out", scratch[target])).Succeeded();

        Assert.Equal(
            DuckDb.BruteForceFront($"FROM ({rows}) WHERE colour != 'red' AND even AND cost IS NOT NULL", ["gain"], ["cost", "size"], "id"),
            DuckDb.Texts($"SELECT id FROM '{scratch[target]}' ORDER BY 1"));
        Assert.Equal(0, DuckDb.Number($"SELECT count(*) FROM (SELECT * REPLACE (day::DATE AS day) FROM '{scratch[target]}' EXCEPT ({rows}))"));
    }

    [Fact]
    public async Task Pareto_ranks_a_run_anew()
    {
        string path = scratch.Write("c.yaml", """
            spaces: [{architecture: multi_exposure, adc_bits: [8, 10, 12], exposure_count: [2, 3, 4], exposure_ratio: [4, 16, 64]}]
            constraints: [adc_bits < 12]
            objectives: {dr_db: max}
            """);
        (await ChildProcess.Dse("run", path, "--out", scratch["out"])).Succeeded();
        foreach (var (options, rows) in ((string[], string)[])[([], "meets_constraints"), (["--ignore-constraints"], "status = 'ok'")])
        {
            (await ChildProcess.Dse(["pareto", scratch["out"], "--objective", "dr_db:max", "--objective", "snr_dip_db:min", "--out", scratch["f.csv"], .. options])).Succeeded();
            Assert.Equal(
                DuckDb.BruteForceFront($"FROM {DuckDb.Designs(scratch["out"])} WHERE {rows}", ["dr_db"], ["snr_dip_db"]),
                DuckDb.Texts($"SELECT design_id FROM '{scratch["f.csv"]}' ORDER BY 1"));
        }

        (await ChildProcess.Dse("pareto", scratch["out"], "--objective", "power:min")).WasBadInput("Did you mean power_mw?");
    }
}
