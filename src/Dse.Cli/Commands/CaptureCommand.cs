using System.CommandLine;
using System.Text.Json.Nodes;
using Dse.Campaigns;
using Dse.Campaigns.Input;
using Dse.Cli.Options;
using Dse.Cli.Output;
using Dse.Reports;
using Dse.Scenes;
using Dse.Sensors;
using Dse.Sensors.Simulation;

namespace Dse.Cli.Commands;

internal static class CaptureCommand
{
    public static Command Create()
    {
        var design = new DesignOptions();
        var sceneOptions = new SceneOptions();
        var displayOptions = new DisplayOptions();
        var output = new Option<string>("--out") { Description = "The folder for the files", HelpName = "DIR" };
        var emva = new KeyOption("--emva", "DIR", "Write an EMVA 1288 exposure series of the linear readout; it needs no scene");
        var json = new Option<bool>("--json") { Description = "Print the scene metrics as one object" };
        var (frames, seed) = (KeyOption.Frames(byDefault: 1), KeyOption.Seed());
        var command = new Command("capture", "Simulate one design on a scene, and write its raw codes, its estimate and views of them.");
        design.AddTo(command);
        sceneOptions.AddTo(command);
        Array.ForEach<Option>([output, emva, json, frames, seed], command.Add);
        displayOptions.AddTo(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            if (parsed.GetValue(emva) is { } emvaFolder)
            {
                var subject = await design.ReadAsync(parsed, [.. seed.Read(parsed)], cancellation);
                int images = new EmvaDataSet(subject.FeasibleSensor().Design, ArchitectureCatalog.BuiltIn.Architectures[0], subject.Campaign.Seed).Write(emvaFolder);
                Terminal.Note($"{Path.Combine(emvaFolder, EmvaDataSet.DescriptorName)} lists {images} images of the design's pixel and ADC, with one exposure and one read.");
            }

            if (parsed.GetValue(output) is not { } folder)
            {
                _ = parsed.GetValue(emva) ?? throw new BadInputException("name a folder for the files with --out, or with --emva.");
                return;
            }

            // One frame by default, so that the metrics are those of the picture that is written.
            var place = new Place("the command line");
            Entry[] overrides =
            [
                Entry.Of("fidelity", "simulated", place), .. frames.Read(parsed).DefaultIfEmpty(Entry.Of("frames", "1", place)), .. seed.Read(parsed), .. sceneOptions.Read(parsed),
            ];
            var chosen = await design.ReadAsync(parsed, overrides, cancellation);
            var (campaign, sensor) = (chosen.Campaign, chosen.FeasibleSensor());
            var display = displayOptions.Read(parsed, sensor);
            var use = campaign.Scenes[0];
            if (campaign.Scenes.Count > 1)
            {
                Terminal.Note($"Capturing {use.Name}, the first of {campaign.Scenes.Count} scenes. --scene chooses another.");
            }

            var scene = chosen.Scenes[use];
            double medianFluxEs = use.MedianFluxEs(chosen.Design);
            var capture = Simulator.Capture(chosen.Design.BuildChip(), scene.TruthOf(new Tile(0, use.HeightPx)), medianFluxEs, campaign.NoiseKeyOf(use), campaign.Frames);
            var truthEs = new Plane(use.WidthPx, use.HeightPx, Array.ConvertAll(scene.Levels.Pixels, level => level * (float)medianFluxEs));
            var files = new CaptureFolder(folder).Write(capture, truthEs, display, Header(chosen, use, capture.Metrics));
            if (parsed.GetValue(json))
            {
                Terminal.PrintJson(MetricsJson(capture.Metrics));
                return;
            }

            TextTable.Print(SceneMetrics.Columns.Select(metric => (string[])[metric.Name, Format.Number(metric.Read(capture.Metrics)), metric.Unit]), isRightAligned: column => column == 1);
            Terminal.Print($"\nIn {folder}, with a PNG view of each .npy file, and all of this in capture.json:");
            TextTable.Print(files.Select(file => (string[])[file.Name, file.Description]), "  ");
        });
        return command;
    }

    private static JsonObject MetricsJson(SceneMetrics metrics) =>
        new(SceneMetrics.Columns.Select(metric => KeyValuePair.Create(metric.Name, metric.Read(metrics) is var value && double.IsNaN(value) ? null : (JsonNode?)value)));

    private static JsonObject Header(ChosenDesign chosen, SceneUse use, SceneMetrics metrics) => new()
    {
        ["design_id"] = DesignId.Of(chosen.Design),
        ["design"] = ResolvedCampaign.WriteDesign(chosen.Design),
        ["scene"] = use.Name,
        ["median_lux"] = use.MedianLux,
        ["seed"] = chosen.Campaign.Seed,
        ["frames"] = chosen.Campaign.Frames,
        ["metrics"] = MetricsJson(metrics),
    };
}
