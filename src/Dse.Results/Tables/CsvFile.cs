using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Dse.Campaigns.Input;

namespace Dse.Results.Tables;

/// <summary>Reads CSV as spreadsheets save it, and writes it plainly.</summary>
internal static class CsvFile
{
    public const int MaxBytes = 1 << 30;
    private const int RowsToJudgeBy = 50;

    private static readonly string[] Delimiters = ["\t", ";", "|", ","];

    public static Table Read(string text, string source)
    {
        string[] delimiters = text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 4 ? [text[4..5]] : Delimiters;
        string delimiter = delimiters.MaxBy(candidate => Regularity(Records(text, candidate, null).Take(RowsToJudgeBy))) ?? ",";
        var records = Records(text, delimiter, source).ToList();

        // Title rows fill less than half of the table's width.
        int width = records.Take(RowsToJudgeBy).Select(Filled).DefaultIfEmpty().Max();
        int headerIndex = records.FindIndex(record => Filled(record) * 2 > width || (record.Cells[0].Length == 0 && Filled(record) == width - 1));
        if (headerIndex < 0)
        {
            throw new Place(source).Error("the table is empty. It needs a header row of column names.");
        }

        var header = records[headerIndex];
        var rows = records.Skip(headerIndex + 1).Where(record => !record.Cells.SequenceEqual(header.Cells)).ToList();
        int lastNamed = Array.FindLastIndex(header.Cells, name => name.Length > 0);
        if (rows.FirstOrDefault(row => row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0) || row.Cells.Length <= lastNamed) is { } ragged)
        {
            throw new Place(source, ragged.Line).Error(
                $"this row has {ragged.Cells.Length} cells, but the header on line {header.Line} has {header.Cells.Length}. Complete or remove it, and quote cells that hold a '{delimiter}'.");
        }

        if (rows is [_, .., var last] && Mapping.Normalise(last.Cells[0].TrimEnd(':')) is "total" or "totals" or "grand_total" or "sum" or "average")
        {
            throw new Place(source, last.Line).Error($"'{last.Cells[0]}' looks like a summary of the rows above, and would be taken as one of them. Remove or rename it.");
        }

        if (header.Cells.Where(name => name.Length > 0).CountBy(Mapping.Normalise).FirstOrDefault(named => named.Value > 1).Key is { } repeated)
        {
            throw new Place(source, header.Line).Error($"two columns are named {repeated}. Rename one.");
        }

        var typing = new CsvTyping(rows.SelectMany(row => row.Cells), delimiter);
        long[] lines = [.. rows.Select(row => row.Line)];
        return new Table([.. header.Cells
            .Select((name, index) => (Name: name, Number: index + 1, Cells: rows.Select(row => row.Cells.ElementAtOrDefault(index) ?? "").ToArray()))
            .Where(column => column.Name.Length > 0 || column.Cells.Any(cell => cell.Length > 0))
            .Select(column => typing.ColumnOf(column.Name.Length > 0 ? column.Name : $"column_{column.Number}", column.Cells, lines))])
        {
            Lines = lines,
        };
    }

    public static async Task WriteAsync(IAsyncEnumerable<Table> pieces, TextWriter output)
    {
        await foreach (var (index, table) in pieces.Index())
        {
            Write(table, output, hasHeader: index == 0);
        }
    }

    public static void Write(Table table, TextWriter output, bool hasHeader = true)
    {
        using var csv = new CsvWriter(output, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }, leaveOpen: true);
        for (int row = hasHeader ? -1 : 0; row < table.RowCount; row++)
        {
            foreach (var column in table.Columns)
            {
                csv.WriteField(row < 0 ? AsText(column.Name) : column.IsNumeric ? column.TextAt(row) : AsText(column.TextAt(row)));
            }

            csv.NextRecord();
        }
    }

    /// <summary>A spreadsheet would run a cell that starts like a formula.</summary>
    private static string? AsText(string? cell) => cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + cell : cell;

    private static int Filled(Record record) => record.Cells.Count(cell => cell.Length > 0);

    /// <summary>How many rows share one width above 1. The true delimiter also splits the header, which decimal commas do not.</summary>
    private static int Regularity(IEnumerable<Record> records) =>
        records.Where(record => record.Cells.Length > 1).CountBy(record => record.Cells.Length).Select(width => width.Value).DefaultIfEmpty().Max();

    /// <summary>Skips blank rows and comments. With no <paramref name="source"/> to blame, it also passes over broken quotes.</summary>
    private static IEnumerable<Record> Records(string text, string delimiter, string? source)
    {
        bool hasBrokenQuotes = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            TrimOptions = TrimOptions.Trim | TrimOptions.InsideQuotes,
            BadDataFound = bad => hasBrokenQuotes |= bad.Field.TrimStart().StartsWith('"'),
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        for (bool isBeforeTable = true; parser.Read();)
        {
            var record = new Record(parser.RawRow, parser.Record ?? []);
            if (hasBrokenQuotes && source is not null)
            {
                throw new Place(source, record.Line).Error("a quote in or before this row is not closed. Double the quotes inside a quoted cell.");
            }

            bool isNote = parser.RawRecord.StartsWith("# ", StringComparison.Ordinal) || (isBeforeTable && parser.RawRecord.StartsWith("sep=", StringComparison.OrdinalIgnoreCase));
            if (Filled(record) > 0 && !(isNote && (isBeforeTable || record.Cells.Length == 1)))
            {
                isBeforeTable = false;
                yield return record;
            }
        }
    }

    private sealed record Record(long Line, string[] Cells);
}
