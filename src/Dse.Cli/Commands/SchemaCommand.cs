using System.CommandLine;
using System.Text.Json;
using Dse.Campaigns;
using Dse.Results;
using Dse.Sensors;

namespace Dse.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create()
    {
        var command = new Command("schema", "Print the JSON Schema of a campaign file, for completion in an editor.");
        command.SetAction(_ => Terminal.Print(CampaignSchema.Of(ArchitectureCatalog.Installed).ToJsonString(new JsonSerializerOptions(Json.Indented.Options))));
        return command;
    }
}
