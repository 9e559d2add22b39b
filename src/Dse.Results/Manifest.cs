using System.Reflection;
using System.Text.Json.Nodes;

namespace Dse.Results;

internal enum RunState
{
    /// <summary>Also what a killed run leaves behind.</summary>
    Running,
    Interrupted,
    Failed,
    Done,
}

/// <summary>campaign.json: what the rows in a folder are rows of.</summary>
/// <param name="FormatVersion">Of the folder's layout and files.</param>
/// <param name="ProductVersion">Of the program that started the run.</param>
/// <param name="CampaignId">Hash of the campaign as it was first stored. Every part carries it, so that none of another can slip in.</param>
/// <param name="State">As of the last start or stop.</param>
/// <param name="Counts">As of the last stop.</param>
/// <param name="ShardSize">Design indices in a part. It is stored so that a release that cuts differently can resume.</param>
/// <param name="Campaign">The resolved campaign.</param>
internal sealed record Manifest(int FormatVersion, string ProductVersion, string CampaignId, RunState State, Counts Counts, int ShardSize, JsonObject Campaign)
{
    public const int CurrentFormat = 1;

    public static string CurrentProduct { get; } =
        typeof(Manifest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0] ?? "unknown";
}
