using Dse.Campaigns;
using Dse.Exploration;
using Dse.Exploration.Analysis;
using Dse.Results.Tables;
using Dse.Sensors;

namespace Dse.Results.Analysis;

/// <summary>How much of an objective's variance one parameter explains, within an architecture or, if that is null, over all rows.</summary>
internal sealed record Driver(string? Architecture, string Objective, string Parameter, SobolIndices Indices, int Rows);

/// <summary>Which parameters drive each objective. Architectures have different parameters, so each is taken apart from the others.</summary>
internal static class Drivers
{
    private const string ArchitectureColumn = "architecture";

    /// <summary>With no <paramref name="named"/> parameters, it takes a run's free ones, or a table's sensor parameters, or else all its other columns.</summary>
    public static async Task<List<Driver>> OfAsync(Selection selection, IReadOnlyList<string> named)
    {
        var campaign = selection.Source.Campaign;
        var wanted = named.Count > 0 ? null : campaign?.VariedParameters().Select(parameter => parameter.Name).Append(ArchitectureColumn);
        return Of(Table.Concat(await selection.ReadAsync(wanted).ToListAsync()), selection, named);
    }

    public static List<Driver> Of(Table table, Selection selection, IReadOnlyList<string> named)
    {
        var architectures = table.Find(ArchitectureColumn);
        var groups = Enumerable.Range(0, table.RowCount).GroupBy(row => architectures?.TextAt(row)).ToList();
        var drivers = groups.Count > 1 && architectures is not null ? Decompose(table, [.. Enumerable.Range(0, table.RowCount)], null, [architectures], selection) : [];
        foreach (var rows in groups)
        {
            drivers.AddRange(Decompose(table, [.. rows], rows.Key, Factors(table, rows.Key, selection, named), selection));
        }

        return drivers;
    }

    public static Table ToTable(IReadOnlyList<Driver> drivers) => new(
    [
        new TextColumn(ArchitectureColumn, [.. drivers.Select(driver => driver.Architecture)]),
        new TextColumn("objective", [.. drivers.Select(driver => driver.Objective)]),
        new TextColumn("parameter", [.. drivers.Select(driver => driver.Parameter)]),
        new ValueColumn<double>("first_order", [.. drivers.Select(driver => driver.Indices.FirstOrder)]),
        new ValueColumn<double>("total", [.. drivers.Select(driver => driver.Indices.Total)]),
        new ValueColumn<long>("rows", [.. drivers.Select(driver => (long?)driver.Rows)]),
    ]);

    private static IEnumerable<TableColumn> Factors(Table table, string? architecture, Selection selection, IReadOnlyList<string> named)
    {
        if (named.Count > 0)
        {
            return named.Select(name => table.Find(name)
                ?? throw new BadInputException($"{selection.Source.Name} has no column '{name}'.{Spelling.Advice(name, table.Columns.Select(column => column.Name))}"));
        }

        // A parameter that follows from others would be given their credit.
        var spaces = selection.Source.Campaign?.Spaces.Where(space => space.Architecture.Name == architecture).ToList();
        var parameters = (selection.Source.Campaign?.Catalog ?? ArchitectureCatalog.Installed).Parameters.Where(parameter => spaces?.Exists(space => !space.Computes(parameter)) ?? parameter.Derived is null);
        TableColumn[] known = [.. parameters.Select(parameter => table.Find(parameter.Name)).OfType<TableColumn>()];
        return known.Length > 0 || spaces is not null ? known : table.Columns.Except(selection.Objectives.Select(objective => table[objective.Column])).Where(column => column.Name != ArchitectureColumn);
    }

    private static List<Driver> Decompose(Table table, int[] rows, string? architecture, IEnumerable<TableColumn> candidates, Selection selection)
    {
        var factors = candidates.Select(column => (column.Name, Values: Codes(column, rows))).Where(factor => Array.Exists(factor.Values, value => !value.Equals(factor.Values[0]))).ToList();
        return [.. Cores.ConvertAll(selection.Objectives, objective =>
        {
            var column = table[objective.Column];
            return Sensitivity.Of([.. factors.Select(factor => factor.Values)], Array.ConvertAll(rows, column.NumberAt))
                .Zip(factors, (indices, factor) => new Driver(architecture, column.Name, factor.Name, indices, rows.Length)).OrderByDescending(driver => driver.Indices.FirstOrder);
        }).SelectMany(drivers => drivers)];
    }

    private static double[] Codes(TableColumn column, int[] rows)
    {
        var codes = new Dictionary<string, double>();
        return Array.ConvertAll(rows, row => column.IsNumeric ? column.NumberAt(row) : codes.TryAdd(column.TextAt(row) ?? "", codes.Count) ? codes.Count - 1 : codes[column.TextAt(row) ?? ""]);
    }
}
