using System.Runtime.CompilerServices;
using Dse.Sensors.Companding;
using Dse.Sensors.Parameters;
using Dse.Sensors.Simulation;

namespace Dse.Sensors;

/// <summary>One sensor: an architecture and a value for each of its parameters, in the order of declaration.</summary>
internal sealed class Design(Architecture architecture, double[] values)
{
    public Architecture Architecture { get; } = architecture;

    public ReadOnlySpan<double> Values => values;

    private bool Compands => Architecture.Has(Adc.OutputBits) && this[Adc.OutputBits] > 0;

    public double this[Parameter parameter]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values[Architecture.SlotOf(parameter)];
    }

    /// <summary>A design with the given values, and defaults for the rest.</summary>
    public static Design Create(Architecture architecture, params IEnumerable<(Parameter Parameter, double Value)> settings)
    {
        double[] values = new double[architecture.Parameters.Length];
        Array.Fill(values, double.NaN);
        foreach (var (parameter, value) in settings)
        {
            values[architecture.SlotOf(parameter)] = parameter.Allows(value)
                ? value
                : throw new ArgumentException($"{parameter.Name} cannot be {parameter.Format(value)}; it takes {parameter.LimitsText}.");
        }

        var design = new Design(architecture, values);
        for (int slot = 0; slot < values.Length; slot++)
        {
            if (double.IsNaN(values[slot]))
            {
                values[slot] = architecture.Parameters[slot].DefaultFor(design);
            }
        }

        return design;
    }

    public int Integer(Parameter parameter) => (int)this[parameter];

    public bool Flag(Parameter parameter) => this[parameter] != 0;

    public string Choice(Parameter parameter) => parameter.Choices[Integer(parameter)];

    /// <summary>The values that differ from their defaults.</summary>
    public IEnumerable<(Parameter Parameter, double Value)> Settings() =>
        Architecture.Parameters.Where(parameter => this[parameter] != parameter.DefaultFor(this)).Select(parameter => (parameter, this[parameter]));

    /// <summary>This design with some values changed. Defaults that derive from them follow.</summary>
    public Design With(params IEnumerable<(Parameter Parameter, double Value)> changes) => Create(Architecture, Settings().Concat(changes));

    public Sensor Build() => Compands ? new CompandedSensor(Architecture.Build(this)) : Architecture.Build(this);

    public Chip BuildChip() => Compands && Compander.For(Architecture.Build(this)) is { } compander ? new CompandedChip(Architecture.BuildChip(this), compander) : Architecture.BuildChip(this);
}
