namespace Dse.Sensors.Parameters;

/// <summary>How a parameter's value, always held as a double, is to be read.</summary>
internal enum ParameterKind
{
    Real,
    Integer,

    /// <summary>0 or 1.</summary>
    Boolean,

    /// <summary>An index into <see cref="Parameter.Choices"/>.</summary>
    Choice,
}
