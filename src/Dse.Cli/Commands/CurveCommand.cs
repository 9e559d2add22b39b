using System.CommandLine;
using Dse.Cli.Options;
using Dse.Cli.Output;
using Dse.Results.Tables;
using Dse.Sensors.Curves;

namespace Dse.Cli.Commands;

internal static class CurveCommand
{
    private const double DbPerBarCell = 1.5;

    public static Command Create()
    {
        var design = new DesignOptions();
        var csv = new Option<bool>("--csv") { Description = "Print flux_e_s,snr_db" };
        var density = NumberOption.Whole("--points-per-decade", 1, 1000, "Besides both sides of every breakpoint [default: 20 with --csv, else 3]");
        var command = new Command("curve", "Print one design's SNR against flux on a flat field.");
        design.AddTo(command);
        command.Add(csv);
        command.Add(density);
        command.SetAction(async (parsed, cancellation) =>
        {
            var sensor = (await design.ReadAsync(parsed, [], cancellation)).FeasibleSensor();
            double[] fluxes = CurveSampler.Fluxes(sensor, parsed.GetValue(density) ?? (parsed.GetValue(csv) ? 20 : 3));
            var table = new Table([new ValueColumn<double>("flux_e_s", [.. fluxes]), new ValueColumn<double>("snr_db", [.. fluxes.Select(sensor.SnrDb)])]);
            if (parsed.GetValue(csv))
            {
                CsvFile.Write(table, Console.Out);
                return;
            }

            TextTable.Print(
                fluxes.Select((flux, row) => (string[])
                [
                    Format.Number(flux), .. table.Columns.Skip(1).Select(column => $"{column.NumberAt(row):0.00}"),
                    new string('█', (int)Math.Max(0, sensor.SnrDb(flux) / DbPerBarCell)),
                ]).Prepend([.. table.Columns.Select(column => column.Name)]),
                isRightAligned: column => column < table.Columns.Count);
        });
        return command;
    }
}
