using System.Buffers;
using Dse.Campaigns;
using Dse.Campaigns.Rows;
using Dse.Results.Tables;
using Dse.Sensors;

namespace Dse.Results.Parts;

/// <summary>A shard's rows, column by column in pooled memory. Kept as objects, they would cost more in collection than in physics.</summary>
internal sealed class RowBatch(Campaign campaign, int capacity) : IDisposable
{
    private readonly double[][] columns = [.. campaign.Schema.Columns.Select(_ => ArrayPool<double>.Shared.Rent(capacity))];
    private readonly List<string> ids = new(capacity);
    private readonly List<string?> reasons = new(capacity);
    private readonly List<SceneMetrics?> scenes = [];
    private readonly CountsBuilder counts = new(campaign);

    public Campaign Campaign { get; } = campaign;

    public int Count => ids.Count;

    public double this[int row, int slot] => columns[slot][row];

    public void Add(DesignRow row)
    {
        for (int slot = 0; slot < columns.Length; slot++)
        {
            columns[slot][Count] = row.Values[slot];
        }

        for (int scene = 0; scene < Campaign.Scenes.Count; scene++)
        {
            scenes.Add(row.Status == Status.Ok ? row.Scenes[scene] : null);
        }

        ids.Add(row.Id);
        reasons.Add(row.Reason);
        counts.Add(row);
    }

    public Counts Counts(int front) => counts.Build(front);

    /// <summary>The columns of designs/, for some of the rows.</summary>
    public IReadOnlyList<IColumnSource> Designs(int[] rows)
    {
        var sources = Campaign.Schema.Columns.Select((column, slot) => (IColumnSource)new SlotColumn(column, columns[slot], rows)).ToList();
        sources.Insert(RowSchema.StatusSlot + 1, new TextColumn(RowSchema.Reason.Name, Array.ConvertAll(rows, row => reasons[row])));
        sources.Insert(0, new TextColumn(RowSchema.Id.Name, Array.ConvertAll(rows, row => ids[row])));
        return sources;
    }

    /// <summary>The columns of scenes/: a row for every design and scene, with null metrics if the design is not ok.</summary>
    public IReadOnlyList<IColumnSource> Scenes()
    {
        int[] rows = [.. Enumerable.Range(0, scenes.Count)];
        int sceneCount = Campaign.Scenes.Count;
        return
        [
            new TextColumn(RowSchema.Id.Name, Array.ConvertAll(rows, row => ids[row / sceneCount])),
            new TextColumn(RowSchema.Scene.Name, Array.ConvertAll(rows, row => Campaign.Scenes[row % sceneCount].Name)),
            .. SceneMetrics.Columns.Select(metric => new SlotColumn(Column.Of(metric), [.. scenes.Select(scene => scene is null ? double.NaN : metric.Read(scene))], rows)),
        ];
    }

    public void Dispose() => Array.ForEach(columns, column => ArrayPool<double>.Shared.Return(column));
}
