using Dse.Campaigns;
using Dse.Campaigns.Input;
using Dse.Campaigns.Rows;
using Dse.Exploration;
using Dse.Exploration.Expressions;
using Dse.Exploration.Fronts;
using Dse.Results.Tables;

namespace Dse.Results.Fronts;

/// <summary>The front of any table, among the rows that pass some conditions.</summary>
/// <param name="Front">With all the table's columns.</param>
/// <param name="Rows">In the table.</param>
/// <param name="Eligible">Rows that pass the conditions.</param>
/// <param name="Unranked">Those of them that lack a value for an objective.</param>
internal sealed record TableFront(Table Front, long Rows, long Eligible, long Unranked)
{
    /// <summary>In a table of results, only ok rows count, and unless <paramref name="ignoreConstraints"/> only those that meet the constraints.</summary>
    public static async Task<TableFront> FindAsync(
        IAsyncEnumerable<Table> pieces, string source, IReadOnlyList<Objective> objectives, IReadOnlyList<SourceText> conditions, bool ignoreConstraints)
    {
        var merger = new FrontMerger(objectives);
        long rows = 0, eligible = 0, unranked = 0;
        Table? first = null;
        await foreach (var table in pieces)
        {
            if (!(first ??= table.Take([])).HasSameColumns(table))
            {
                throw new BadInputException($"the files in {source} do not all have the same columns. Name one of them.");
            }

            TableColumn[] columns = [.. objectives.Select(objective => NumericColumn(table, objective.Column, source))];
            bool[] passes = Passing(table, conditions, source, ignoreConstraints);
            merger.Add(table, row => passes[row]);
            rows += table.RowCount;
            eligible += passes.Count(pass => pass);
            unranked += Enumerable.Range(0, table.RowCount).Count(row => passes[row] && Array.Exists(columns, column => double.IsNaN(column.NumberAt(row))));
        }

        return first is null ? throw new BadInputException($"{source} holds no rows yet.") : new TableFront(FrontMerger.BestFirst(merger.Finish(), objectives), rows, eligible, unranked);
    }

    private static TableColumn NumericColumn(Table table, string name, string source) => table.Find(name) switch
    {
        null => throw new BadInputException($"{source} has no column '{name}'.{Spelling.Advice(name, table.Columns.Select(column => column.Name))}"),
        { IsNumeric: true } column => column,
        var column => throw new BadInputException($"{source}: the column {column.Name} must hold numbers, but {(column as TextColumn)?.WhyNotNumbers ?? "it does not"}."),
    };

    private static bool[] Passing(Table table, IReadOnlyList<SourceText> conditions, string source, bool ignoreConstraints)
    {
        bool[] passes = new bool[table.RowCount];
        var (status, meets) = table.Find(RowSchema.Id.Name) is null ? default : (table.Find("status"), table.Find("meets_constraints"));
        for (int row = 0; row < passes.Length; row++)
        {
            passes[row] = status is null || meets is not { IsNumeric: true } || (status.TextAt(row) == "ok" && (ignoreConstraints || meets.NumberAt(row) == 1));
        }

        foreach (var text in conditions)
        {
            var (condition, inputs) = Bind(text, table, source);
            double[] values = new double[table.Columns.Count];
            for (int row = 0; row < passes.Length; row++)
            {
                foreach (var (slot, read) in inputs)
                {
                    values[slot] = read(row);
                }

                passes[row] &= Expression.IsTrue(condition.Evaluate(values));
            }
        }

        return passes;
    }

    private static (Expression Condition, (int Slot, Func<int, double> Read)[] Inputs) Bind(SourceText text, Table table, string source)
    {
        var scope = new Dictionary<string, Variable>(StringComparer.OrdinalIgnoreCase);
        foreach (var (slot, column) in table.Columns.Index())
        {
            string[]? labels = column.IsNumeric ? null : [.. Enumerable.Range(0, column.Count).Select(column.TextAt).OfType<string>().Distinct()];
            var variable = new Variable(column.Name, slot, labels, IsClosed: false, (column as TextColumn)?.WhyNotNumbers is { } why ? $"{source}: {why}" : null);
            scope.TryAdd(column.Name, variable);
            scope.TryAdd(Mapping.Normalise(column.Name), variable);
        }

        var condition = text.BindCondition(scope);
        return (condition, [.. condition.Inputs.Select(input => (input.Slot, Reader(table.Columns[input.Slot], input.Labels)))]);
    }

    private static Func<int, double> Reader(TableColumn column, IReadOnlyList<string>? labels)
    {
        var codes = labels?.Index().ToDictionary(label => label.Item, label => label.Index);
        return codes is null ? column.NumberAt : row => column.TextAt(row) is { } label ? codes[label] : double.NaN;
    }
}
