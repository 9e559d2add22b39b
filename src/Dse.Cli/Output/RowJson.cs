using System.Text.Json.Nodes;
using Dse.Campaigns.Rows;
using Dse.Sensors.Parameters;

namespace Dse.Cli.Output;

internal static class RowJson
{
    /// <summary>One flat object with the columns of designs/.</summary>
    public static JsonObject Of(RowSchema schema, DesignRow row)
    {
        var json = new JsonObject { [RowSchema.Id.Name] = row.Id };
        foreach (var (column, value) in schema.Columns.Zip(row.Values))
        {
            json[column.Name] = double.IsNaN(value) ? null : column.Kind switch
            {
                ParameterKind.Choice => column.Labels?[(int)value],
                ParameterKind.Boolean => value != 0,
                _ => (JsonNode)value,
            };
            if (column == schema.Columns[RowSchema.StatusSlot])
            {
                json[RowSchema.Reason.Name] = row.Reason;
            }
        }

        return json;
    }
}
