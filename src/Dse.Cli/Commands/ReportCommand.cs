using System.CommandLine;
using Dse.Reports.Page;
using Dse.Results;
using Dse.Sensors;

namespace Dse.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var location = new Argument<string>("DIR") { Description = "A result folder, finished or not" };
        var command = new Command("report", $"Write a result folder's {ReportPage.FileName} again.") { location };
        command.SetAction(async (parsed, cancellation) =>
        {
            var catalog = ArchitectureCatalog.Installed;
            var run = await StoredRun.OpenAsync(parsed.GetRequiredValue(location), catalog, cancellation);
            await ReportPage.WriteAsync(run, run.Manifest.State == RunState.Done ? run.Manifest.Counts : null, catalog, cancellation);
            Terminal.Print(run.Folder.PathOf(ReportPage.FileName));
        });
        return command;
    }
}
