using System.CommandLine;
using Dse.Campaigns;
using Dse.Campaigns.Input;
using Dse.Cli.Output;
using Dse.Exploration.Fronts;
using Dse.Results;
using Dse.Results.Fronts;
using Dse.Results.Tables;

namespace Dse.Cli.Commands;

internal static class ParetoCommand
{
    public static Command Create()
    {
        var source = new Argument<string>("SOURCE") { Description = "A result folder, a folder of Parquet files, or a Parquet or CSV file" };
        var objectives = new Option<string[]>("--objective")
        {
            Description = "A column and its direction; may be repeated [default: a result folder's own]",
            HelpName = "NAME:max|min",
            AllowMultipleArgumentsPerToken = true,
        };
        var conditions = new Option<string[]>("--where") { Description = "Take only rows for which this is true; may be repeated", HelpName = "EXPR" };
        var ignoreConstraints = new Option<bool>("--ignore-constraints") { Description = "Also take ok designs that miss their campaign's constraints" };
        var output = new Option<string>("--out") { Description = "A .parquet or .csv file [default: CSV on standard output]", HelpName = "FILE" };
        var command = new Command("pareto", "Find the Pareto front of results, or of any table.") { source, objectives, conditions, ignoreConstraints, output };
        command.SetAction(async (parsed, cancellation) =>
        {
            string? path = parsed.GetValue(output);
            var write = path is null ? null : TableFile.WriterFor(path);
            var table = await TableSource.OpenAsync(parsed.GetRequiredValue(source), Terminal.Warn, cancellation);
            if (path is not null && Path.GetFullPath(path) == Path.GetFullPath(table.Name))
            {
                throw new BadInputException($"--out would overwrite the source, {path}. Choose another name.");
            }

            var result = await TableFront.FindAsync(
                table.Pieces,
                table.Name,
                ReadObjectives(parsed.GetValue(objectives) ?? [], table),
                [.. (parsed.GetValue(conditions) ?? []).Select(text => new SourceText(new Place(conditions.Name), text))],
                parsed.GetValue(ignoreConstraints));
            if (write is null)
            {
                CsvFile.Write(result.Front, Console.Out);
            }
            else
            {
                await write(result.Front);
            }

            Terminal.Note($"{result.Front.RowCount:N0} of {Format.Count(result.Rows, "row")} are on the front."
                + (result.Eligible < result.Rows ? $" {result.Rows - result.Eligible:N0} were left out by their status, the constraints or --where." : "")
                + (result.Unranked > 0 ? $" {result.Unranked:N0} were left out for lacking a value of an objective." : ""));
        });
        return command;
    }

    private static IReadOnlyList<Objective> ReadObjectives(string[] texts, TableSource table) => texts.Length == 0
        ? table.Objectives ?? throw new BadInputException("name at least one objective, such as --objective dr_db:max.")
        : [.. texts.Select(text => text.LastIndexOf(':') is > 0 and var colon && Objective.ParseDirection(text[(colon + 1)..]) is { } isMaximised
            ? new Objective(text[..colon].Trim(), isMaximised)
            : throw new BadInputException($"--objective {text}: write it as NAME:max or NAME:min."))];
}
