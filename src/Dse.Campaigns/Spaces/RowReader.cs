using Dse.Campaigns.Input;
using Dse.Campaigns.Rows;
using Dse.Sensors;

namespace Dse.Campaigns.Spaces;

/// <summary>
/// Reads designs one at a time, from a table's rows or a stream's lines. A row's values override those of the first space of its
/// architecture, and of base. Result columns are passed over, so that results can be fed back in. It is not thread-safe.
/// </summary>
internal sealed class RowReader(ArchitectureCatalog catalog, Mapping shared, IReadOnlyList<Mapping> spaces)
{
    private const int MostTemplatesKept = 1000;

    private static readonly HashSet<string> ResultColumns =
        [RowSchema.Id.Name, RowSchema.Reason.Name, RowSchema.Generation.Name, "status", "meets_constraints", .. RowSchema.Metrics.Select(metric => metric.Name)];

    private readonly SpaceReader reader = new(catalog, shared);
    private readonly Dictionary<string, DesignSpace> templates = [];

    /// <summary>The architecture of a row that names none, if base and the spaces leave it open.</summary>
    public Architecture? Fallback { get; init; }

    public static bool IsResultColumn(string name) => ResultColumns.Contains(name);

    public Architecture ArchitectureOf(Mapping row) => reader.OwnArchitecture(row)
        ?? (spaces.Select(reader.OwnArchitecture).OfType<Architecture>().Distinct().ToList() is [var only] ? only : null)
        ?? reader.OwnArchitecture(shared) ?? Fallback
        ?? throw row.Place.Error("this design needs an architecture. Give one here, or in base.");

    public Design Read(Mapping row)
    {
        row = row with { Entries = [.. row.Entries.Where(entry => entry.Value is not Scalar { IsNull: true } && !IsResultColumn(entry.Name))] };
        var architecture = ArchitectureOf(row);
        string shape = $"{architecture.Name} {row["preset"]?.AsText("preset")} {string.Join(' ', row.Entries.Select(entry => entry.Name))}";
        if (!templates.TryGetValue(shape, out var template))
        {
            var space = spaces.FirstOrDefault(space => (reader.OwnArchitecture(space) ?? architecture) == architecture) ?? new Mapping(row.Place, []);
            template = reader.ReadTemplate(space.OverriddenBy(row).OverriddenBy(new Mapping(row.Place, [Entry.Of("architecture", architecture.Name, row.Place)])), row);
            _ = templates.Count < MostTemplatesKept && templates.TryAdd(shape, template);
        }

        var design = template.DesignAt([.. template.Varied.Select(assignment => AssignmentReader.ReadValue(
            assignment.Parameter,
            row[assignment.Parameter.Name] ?? throw row.Place.Error($"the campaign gives {assignment.Parameter.Name} several values, so each design must choose its own.")))]);
        return architecture.Parameters.FirstOrDefault(parameter => !parameter.Allows(design[parameter])) is { } stray
            ? throw row.Place.Error($"{stray.Name} comes to {stray.Format(design[stray])}, {AssignmentReader.Requirement(stray)}.")
            : design;
    }
}
