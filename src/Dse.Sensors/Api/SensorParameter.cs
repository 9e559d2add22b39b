using Dse.Sensors.Parameters;

namespace Dse;

/// <summary>A parameter of a <see cref="SensorArchitecture"/>. Its name becomes a campaign key and a column, and should end in its unit.</summary>
public sealed class SensorParameter
{
    private SensorParameter(Parameter declared) => Declared = declared;

    internal Parameter Declared { get; }

    /// <summary>Any number within the limits.</summary>
    public static SensorParameter Real(string name, string unit, double defaultValue, double minimum, double maximum, string description) =>
        new(Parameter.Real(name, unit, defaultValue, minimum, maximum, description));

    /// <summary>A whole number within the limits.</summary>
    public static SensorParameter Whole(string name, int defaultValue, int minimum, int maximum, string description) =>
        new(Parameter.Integer(name, "", defaultValue, minimum, maximum, description));

    /// <summary>One of some words. The first is the default, and a design gives the chosen one's index.</summary>
    public static SensorParameter Choice(string name, IReadOnlyList<string> choices, string description) => new(Parameter.Choice(name, choices, description));
}
