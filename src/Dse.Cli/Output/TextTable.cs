namespace Dse.Cli.Output;

/// <summary>Aligned columns that never wrap or cut a cell, so that they survive a pipe, grep and a paste.</summary>
internal static class TextTable
{
    public static void Print(IEnumerable<string[]> rows, string indent = "", Func<int, bool>? isRightAligned = null)
    {
        string[][] table = [.. rows];
        int[] widths = [.. Enumerable.Range(0, table.Select(row => row.Length).DefaultIfEmpty().Max()).Select(column => table.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))];
        foreach (string[] row in table)
        {
            var cells = row.Select((cell, column) => isRightAligned?.Invoke(column) == true ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            Terminal.Print((indent + string.Join("  ", cells)).TrimEnd());
        }
    }
}
