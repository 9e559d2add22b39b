using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Dse.Sensors.Parameters;
using Dse.Sensors.Presets;
using Dse.Sensors.Simulation;

namespace Dse.Sensors;

/// <summary>A way to reach a high dynamic range: its parameters, and the sensor that a set of values makes.</summary>
internal abstract class Architecture
{
    private readonly int[] slotByOrdinal;

    /// <summary>The common parameters are added in front of <paramref name="parameters"/>.</summary>
    protected Architecture(string name, string description, IEnumerable<Parameter> parameters)
    {
        Name = name;
        Description = description;
        Parameters = [.. Common.All, .. parameters];
        Ids = new DesignId(name, Parameters);
        slotByOrdinal = new int[Parameters.Max(parameter => parameter.Ordinal) + 1];
        Array.Fill(slotByOrdinal, -1);
        for (int slot = 0; slot < Parameters.Length; slot++)
        {
            slotByOrdinal[Parameters[slot].Ordinal] = slot;
        }
    }

    public string Name { get; }

    public string Description { get; }

    public ImmutableArray<Parameter> Parameters { get; }

    public DesignId Ids { get; }

    /// <summary>Published chips of this architecture.</summary>
    public virtual IEnumerable<Preset> Presets => [];

    /// <summary>Must not throw for an infeasible design: the sensor says why in <see cref="Sensor.Infeasibility"/>.</summary>
    public abstract Sensor Build(Design design);

    /// <summary>Called only for a feasible design.</summary>
    public abstract Chip BuildChip(Design design);

    public Parameter? Find(string name) => Parameters.FirstOrDefault(parameter => parameter.Name == name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(Parameter parameter) => parameter.Ordinal < slotByOrdinal.Length && slotByOrdinal[parameter.Ordinal] >= 0;

    /// <summary>The architecture must have the parameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(Parameter parameter) => slotByOrdinal[parameter.Ordinal];

    public override string ToString() => Name;
}
