using System.CommandLine;
using System.Diagnostics;
using Dse.Campaigns;
using Dse.Cli.Options;
using Dse.Cli.Output;
using Dse.Cluster;
using Dse.Cluster.Hosting;
using Dse.Results;
using Dse.Results.Stores;

namespace Dse.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("CAMPAIGN") { Description = "The campaign file" };
        var output = new Option<string>("--out") { Description = "The folder for the results", HelpName = "DIR", DefaultValueFactory = _ => "out" };
        var workers = NumberOption.Workers();
        var tileRows = NumberOption.TileRows();
        var command = new Command("run", "Run a campaign. Run it again to resume.") { path, output, workers, tileRows };
        command.SetAction((parsed, cancellation) => RunAsync(
            parsed.GetRequiredValue(path),
            parsed.GetRequiredValue(output),
            new SiloSettings { Workers = parsed.GetValue(workers) ?? Environment.ProcessorCount, TileRows = parsed.GetValue(tileRows) },
            cancellation));
        return command;
    }

    private static async Task<int> RunAsync(string path, string location, SiloSettings settings, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var file = CampaignFile.Load(path, settings.Catalog, Terminal.Warn);
        Terminal.StopsCleanly = true;
        var (run, status) = await CampaignRunner.RunEmbeddedAsync(file, new FolderStore(location), settings, ProgressDisplay.OnStandardError().Show, cancellation);
        string kept = $"{status.IndicesDone:N0} of {status.IndexCount:N0} designs are safe in {location}.";
        switch (status.State)
        {
            case RunState.Interrupted:
                Terminal.Note($"Interrupted. {kept} Run the same command to resume.");
                return ExitCode.Interrupted;
            case RunState.Failed:
                Terminal.Error($"{status.Error}\n{kept} Put that right, and run the same command to resume.");
                return ExitCode.Failed;
            default:
                await RunSummary.PrintAsync(run, status.Counts.ToCounts());
                Terminal.Note($"Done in {Format.Duration(clock.Elapsed.TotalSeconds)}. The results are in {location}; 'dse eval --from {location} --id ID' shows one design.");
                return ExitCode.Done;
        }
    }
}
