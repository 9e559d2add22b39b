using System.CommandLine;
using System.Text;
using Dse.Campaigns;
using Dse.Campaigns.Evaluation;
using Dse.Campaigns.Input;
using Dse.Campaigns.Rows;
using Dse.Campaigns.Samplers;
using Dse.Campaigns.Spaces;
using Dse.Cli.Options;
using Dse.Cluster;
using Dse.Cluster.Network;
using Dse.Results;
using Dse.Sensors;

namespace Dse.Cli.Streaming;

/// <summary>The options of 'dse eval --stream', and the setting up of the stream.</summary>
internal sealed class StreamOptions
{
    private const int ClusterLinesInFlight = 4096;

    private readonly Option<bool> stream = new("--stream") { Description = "Read a JSON object of parameters from each input line, and print a result for each" };
    private readonly KeyOption campaignPath = new("--campaign", "FILE", "With --stream: supplies base, scenes, prices, metrics, constraints and objectives");
    private readonly KeyOption output = new("--out", "DIR", "With --stream: record the rows as a result folder");
    private readonly ClusterOptions cluster = new();

    public void AddTo(Command command)
    {
        Array.ForEach<Option>([stream, campaignPath, output], command.Add);
        cluster.AddTo(command);
    }

    public bool IsWanted(ParseResult parsed) => parsed.GetValue(stream) || ((parsed.GetValue(campaignPath) ?? parsed.GetValue(output)) is not null || cluster.IsGiven(parsed)
        ? throw new BadInputException("--campaign, --out and --cluster need --stream.")
        : false);

    /// <summary><paramref name="settings"/> override base, and <paramref name="overrides"/> the campaign's keys.</summary>
    public async Task RunAsync(ParseResult parsed, Mapping settings, IReadOnlyList<Entry> overrides, CancellationToken cancellation)
    {
        var catalog = ArchitectureCatalog.BuiltIn;
        string? path = parsed.GetValue(campaignPath);
        var root = path is null ? new Mapping(settings.Place, []) : CampaignReader.Root(YamlDocument.Load(path, Terminal.Warn));
        var shared = (root["base"]?.AsMapping("base", "{adc_bits: 10}") ?? settings).OverriddenBy(settings);
        var file = ReadCampaign(root, overrides, path, catalog);
        var reader = new RowReader(catalog, shared, []) { Fallback = DefaultArchitecture(root, shared, catalog) };
        using var recorder = parsed.GetValue(output) is { } location ? await StreamRecorder.OpenAsync(location, file, cancellation) : null;
        var remote = cluster.IsGiven(parsed) ? await RemoteEvaluator.OpenAsync((await ClusterConnection.OpenAsync(cluster.Read(parsed), cancellation)).Grains, file, cancellation) : null;
        var scenes = new LocalScenes(file.Campaign, file.Scenes);
        DesignRow Here(Design design) => DesignEvaluator.Evaluate(file.Campaign, design, scenes.Score);

        // Without scenes a design takes less time than handing it to another thread.
        var lines = remote is not null ? new DesignStream(file.Campaign, reader, design => remote.EvaluateAsync(design, cancellation), ClusterLinesInFlight, recorder)
            : new DesignStream(file.Campaign, reader, design => file.Scenes.Count == 0 ? Task.FromResult(Here(design)) : Task.Run(() => Here(design)), 4 * Environment.ProcessorCount, recorder);
        if (file.Scenes.Count == 0)
        {
            lines.WarmUp(reader.Fallback);
        }

        Terminal.StopsCleanly = true;
        try
        {
            await lines.RunAsync(new StreamReader(Console.OpenStandardInput(), Encoding.UTF8), Console.OpenStandardOutput(), cancellation);
        }
        finally
        {
            await (recorder?.FinishAsync() ?? Task.CompletedTask);
        }
    }

    /// <summary>Any architecture may come, so the rows have the columns of all.</summary>
    private static CampaignFile ReadCampaign(Mapping root, IReadOnlyList<Entry> overrides, string? path, ArchitectureCatalog catalog)
    {
        var spaces = new Sequence(root.Place, [.. catalog.Architectures.Select(architecture => new Mapping(root.Place, [Entry.Of("architecture", architecture.Name, root.Place)]))]);
        var document = (root with { Entries = [.. root.Entries.Where(entry => entry.Name is not ("base" or "sampler" or "refine"))] })
            .OverriddenBy(new Mapping(root.Place, [Entry.Of("spaces", spaces), .. overrides]));
        string folder = overrides.Any(entry => entry.Name == "scenes") ? "" : Path.GetDirectoryName(path) ?? "";
        var file = CampaignLoader.Read(document, Path.GetFileNameWithoutExtension(path) ?? "stream", folder, catalog, Terminal.Warn, needsObjectives: false);
        return file with { Campaign = file.Campaign with { Sampler = new StreamSampler() } };
    }

    /// <summary>That of the campaign's spaces if they agree, and else linear. It also finds a fault in base before the first line.</summary>
    private static Architecture DefaultArchitecture(Mapping root, Mapping shared, ArchitectureCatalog catalog)
    {
        var reader = new SpaceReader(catalog, shared);
        Mapping[] spaces = [.. (root["spaces"]?.AsList() ?? []).Select(space => space.AsMapping("a space", "{architecture: linear}"))];
        if (spaces.Any(space => space.Entries.Any(entry => entry.Name != "architecture")))
        {
            Terminal.Warn($"{spaces[0].Place}: a stream takes its parameters from base and from each line, not from the spaces.");
        }

        var architecture = spaces.Select(reader.OwnArchitecture).Distinct().ToList() is [{ } only] ? only : reader.OwnArchitecture(shared) ?? catalog.Architectures[0];
        reader.ReadTemplate(new Mapping(root.Place, [Entry.Of("architecture", architecture.Name, root.Place)]), new Mapping(root.Place, []));
        return architecture;
    }
}
