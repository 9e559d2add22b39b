using Dse.Campaigns;
using Dse.Results.Tables;

namespace Dse.Results.Fronts;

/// <summary>What could mislead someone who chooses from a front.</summary>
internal static class Caveats
{
    private const double NoticeablePitchRatio = 1.1;

    public static IReadOnlyList<string> Columns { get; } = ["frame_rate_fps", "max_frame_rate_fps", "pixel_pitch_um", "effective_pitch_um"];

    public static IEnumerable<string> Of(Campaign campaign, Table front, IReadOnlyList<Highlight> highlights)
    {
        if (Exceeding("frame_rate_fps", 1 + 1e-9, "max_frame_rate_fps") is { } tooSlow)
        {
            yield return $"{tooSlow} cannot be read out at their frame rate. The constraint 'max_frame_rate_fps >= frame_rate_fps' leaves them out.";
        }

        if (Exceeding("effective_pitch_um", NoticeablePitchRatio, "pixel_pitch_um") is { } tooLarge)
        {
            yield return $"{tooLarge} have pixels that do not fit their pitch, and are charged the extra area. To leave them out, constrain effective_pitch_um.";
        }

        foreach (var objective in campaign.Objectives.Where(objective => campaign.Schema.Scope[objective.Column].Slot < campaign.Schema.CurveSlot))
        {
            if (campaign.Spaces.Select(space => space.Architecture).Distinct().Where(architecture => architecture.Find(objective.Column) is null).ToList() is [_, ..] lacking)
            {
                yield return $"{string.Join(", ", lacking)} cannot be on the front, having no {objective.Column}.";
            }
        }

        string? Exceeding(string name, double ratio, string limitName)
        {
            var (values, limits) = (front[name], front[limitName]);
            bool Exceeds(int row) => values.NumberAt(row) > ratio * limits.NumberAt(row);
            string named = string.Join(", ", highlights.Where(highlight => Exceeds(highlight.Row)).Select(highlight => highlight.ShortIdIn(front)));
            return Enumerable.Range(0, front.RowCount).Count(Exceeds) is > 0 and var count ? $"{count:N0} on the front{(named.Length > 0 ? $", including {named}," : "")}" : null;
        }
    }
}
