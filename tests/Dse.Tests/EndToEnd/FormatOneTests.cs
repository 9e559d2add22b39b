namespace Dse.Tests.EndToEnd;

/// <summary>Folders that the first release wrote. Never write them again: a release that cannot use them needs a migration.</summary>
public sealed class FormatOneTests : IDisposable
{
    private static readonly string Stored = Repository.PathOf("tests", "Dse.Tests", "Data", "format-1");

    private readonly Scratch scratch = new();

    public FormatOneTests() => Array.ForEach(
        Directory.GetFiles(Stored, "*", SearchOption.AllDirectories), path => File.Copy(path, scratch.Write(Path.GetRelativePath(Stored, path), ""), overwrite: true));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_finished_run_opens_whole()
    {
        string folder = scratch["finished"];
        (await ChildProcess.Dse("report", folder)).Succeeded();
        (await ChildProcess.Dse("pareto", folder, "--out", scratch["front.parquet"])).Succeeded();
        Assert.Equal(DuckDb.Texts($"SELECT design_id FROM '{folder}/pareto.parquet' ORDER BY 1"), DuckDb.Texts($"SELECT design_id FROM '{scratch["front.parquet"]}' ORDER BY 1"));

        object?[] row = DuckDb.Rows($"SELECT design_id, dr_db FROM {DuckDb.Designs(folder)} WHERE architecture = 'block_adaptive'")[0];
        var again = (await ChildProcess.Dse("eval", "--from", folder, "--id", (string)row[0]!, "--json")).Json;
        Assert.Equal((string)row[0]!, (string)again["design_id"]!);
        Assert.Equal((double)row[1]!, (double)again["dr_db"]!, 1e-6);
    }

    [Fact]
    public async Task A_half_finished_run_resumes_and_keeps_its_parts()
    {
        const string Kept = "half-finished/designs/part-000000.parquet";
        Assert.Contains("Resumed", (await ChildProcess.Dse("run", scratch["campaign.yaml"], "--out", scratch["half-finished"])).Succeeded().Errors);
        Assert.Equal(File.ReadAllBytes(Path.Combine(Stored, Kept)), File.ReadAllBytes(scratch[Kept]));

        string[] Rows(string folder) => DuckDb.Texts($"SELECT concat_ws(' ', design_id, status, round(dr_db, 4), round(scene_snr_db, 4)) FROM {DuckDb.Designs(scratch[folder])} ORDER BY 1");
        Assert.Equal(Rows("finished"), Rows("half-finished"));
        Assert.Equal(1, DuckDb.Number($"SELECT count(DISTINCT names) FROM (SELECT list_sort(list(name)) AS names FROM parquet_schema({DuckDb.Designs(scratch["half-finished"])}) GROUP BY file_name)"));
    }
}
