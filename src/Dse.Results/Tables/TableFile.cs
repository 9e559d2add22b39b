using System.Text;
using Dse.Campaigns;
using Dse.Campaigns.Input;
using Dse.Results.Stores;

namespace Dse.Results.Tables;

/// <summary>A user's table: Parquet or CSV, told apart by content.</summary>
internal static class TableFile
{
    /// <summary>The file's rows in one or more pieces. There is always a piece, if only for the columns.</summary>
    public static async IAsyncEnumerable<Table> ReadAsync(string path, Action<string> warn)
    {
        string? text = InputFile.Read(path, null, stream => IsParquet(stream) ? null : InputFile.ReadText(stream, path, CsvFile.MaxBytes, warn));
        if (text is not null)
        {
            yield return text.Contains('\0', StringComparison.Ordinal)
                ? throw new BadInputException($"{path} is neither Parquet nor CSV. Export a spreadsheet as CSV first.")
                : CsvFile.Read(text, path);
            yield break;
        }

        await using var file = await Blame(path, ParquetFile.OpenAsync(File.OpenRead(path)));
        if (file.NestedColumns.Any())
        {
            warn($"{path}: columns of lists, maps or structs are left out: {string.Join(", ", file.NestedColumns)}.");
        }

        for (int rowGroup = 0; rowGroup < Math.Max(1, file.RowGroupCount); rowGroup++)
        {
            yield return await Blame(path, file.RowGroupCount == 0 ? file.ReadEmptyAsync() : file.ReadAsync(rowGroup));
        }
    }

    /// <summary>Tells the format from the name, so that a bad name is found before any work.</summary>
    public static Func<IAsyncEnumerable<Table>, Task> WriterFor(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".csv" => pieces => WriteCsvAsync(path, pieces),
        ".parquet" or ".pq" => async pieces => AtomicFile.Write(path, (await ParquetFile.WriteAsync(pieces.Select(IReadOnlyList<IColumnSource> (Table table) => table.Columns))).Span),
        _ => throw new BadInputException($"cannot tell the format of {path}. End its name in .parquet or .csv."),
    };

    private static async Task WriteCsvAsync(string path, IAsyncEnumerable<Table> pieces)
    {
        await using var text = new StringWriter();
        await CsvFile.WriteAsync(pieces, text);
        AtomicFile.Write(path, Encoding.UTF8.GetBytes(text.ToString()));
    }

    private static async Task<T> Blame<T>(string path, Task<T> reading)
    {
        try
        {
            return await reading;
        }
        catch (InvalidDataException failure)
        {
            throw new BadInputException($"cannot read {path}: {failure.Message}.");
        }
    }

    private static bool IsParquet(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return false;
        }

        Span<byte> magic = stackalloc byte[4];
        stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return magic.SequenceEqual("PAR1"u8);
    }
}
