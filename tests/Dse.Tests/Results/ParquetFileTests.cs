using CsCheck;
using Dse.Results;
using Dse.Results.Tables;

namespace Dse.Tests.Results;

public class ParquetFileTests
{
    /// <summary>Short columns of few values, so that constant, empty and mixed ones all come up.</summary>
    private static readonly Gen<int[]> Codes = Gen.Int[0, 2].SelectMany(least => Gen.Int[least, 2].SelectMany(most => Gen.Int[least, most].Array[6]));

    [Fact]
    public void Chosen_rows_of_an_own_file_read_as_they_were_written() => Gen.Select(Codes, Codes, Codes, Codes, Gen.Bool.Array[12]).Check(200, drawn =>
    {
        var table = new Table(
        [
            new ValueColumn<double>("number", [.. drawn.Item1.Concat(drawn.Item2).Select(code => ((double?[])[null, 0, -2.5])[code])]),
            new ValueColumn<long>("count", [.. drawn.Item2.Concat(drawn.Item3).Select(code => ((long?[])[0, null, 7])[code])]),
            new ValueColumn<bool>("flag", [.. drawn.Item3.Concat(drawn.Item4).Select(code => ((bool?[])[false, true, null])[code])]),
            new TextColumn("text", [.. drawn.Item4.Concat(drawn.Item1).Select(code => ((string?[])["", null, "é, b"])[code])]),
        ]);
        int[] rows = [.. Enumerable.Range(0, 12).Where(row => drawn.Item5[row])];
        var read = WriteAndReadAsync(table, rows).GetAwaiter().GetResult();
        Assert.All(table.Columns, column => Assert.Equal(rows.Select(column.TextAt), Enumerable.Range(0, read.RowCount).Select(read[column.Name].TextAt)));
    });

    [Fact]
    public async Task Statistics_of_another_writer_are_not_trusted()
    {
        // Arrow leaves NaN out, so this column's least and greatest are both 1.
        using var scratch = new Scratch();
        using (var writer = new ParquetSharp.ParquetFileWriter(scratch["t.parquet"], [new ParquetSharp.Column<double>("x")], keyValueMetadata: ColumnMetadata.Of([])))
        {
            using var rowGroup = writer.AppendRowGroup();
            using var column = rowGroup.NextColumn().LogicalWriter<double>();
            column.WriteBatch([1, double.NaN, 1]);
        }

        await using var file = await ParquetFile.OpenAsync(File.OpenRead(scratch["t.parquet"]));
        Assert.Equal([1, double.NaN, 1], Enumerable.Range(0, 3).Select((await file.ReadAllAsync(null))["x"].NumberAt));
    }

    [Fact]
    public async Task A_text_column_that_cannot_be_null_reads_whole_and_by_rows()
    {
        using var scratch = new Scratch();
        using var text = ParquetSharp.LogicalType.String();
        using var node = new ParquetSharp.Schema.PrimitiveNode("name", ParquetSharp.Repetition.Required, text, ParquetSharp.PhysicalType.ByteArray);
        using var schema = new ParquetSharp.Schema.GroupNode("schema", ParquetSharp.Repetition.Required, [node]);
        using var properties = ParquetSharp.WriterProperties.GetDefaultWriterProperties();
        using (var writer = new ParquetSharp.ParquetFileWriter(scratch["t.parquet"], schema, properties))
        {
            using var rowGroup = writer.AppendRowGroup();
            using var column = rowGroup.NextColumn().LogicalWriter<string>();
            column.WriteBatch(["a", "", "b", "a"]);
        }

        await using var file = await ParquetFile.OpenAsync(File.OpenRead(scratch["t.parquet"]));
        Assert.Equal(["a", "", "b", "a"], Enumerable.Range(0, 4).Select((await file.ReadAllAsync(null))["name"].TextAt));
        Assert.Equal(["b", "a"], Enumerable.Range(0, 2).Select((await file.ReadAllAsync(null, [2, 3]))["name"].TextAt));
    }

    private static async Task<Table> WriteAndReadAsync(Table table, int[] rows)
    {
        var bytes = await ParquetFile.WriteAsync([table.Take([0, 1, 2, 3, 4, 5]).Columns, table.Take([6, 7, 8, 9, 10, 11]).Columns], ColumnMetadata.Of([]));
        await using var file = await ParquetFile.OpenAsync(new MemoryStream(bytes.ToArray()));
        return await file.ReadAllAsync(null, rows);
    }
}
