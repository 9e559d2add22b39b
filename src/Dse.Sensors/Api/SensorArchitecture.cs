namespace Dse;

/// <summary>An architecture of your own. A plug-in is an assembly with public classes of this kind that have a constructor without arguments.</summary>
public abstract class SensorArchitecture
{
    /// <summary>For campaigns: lower-case letters, digits and underscores.</summary>
    public abstract string Name { get; }

    /// <summary>One line, for 'dse list'.</summary>
    public abstract string Description { get; }

    /// <summary>Its own parameters. It also has the common ones and those of the ADC.</summary>
    public abstract IReadOnlyList<SensorParameter> Parameters { get; }

    /// <summary>The model of one design. It is called from many threads, and must always give the same for the same values.</summary>
    public abstract SensorModel Build(SensorDesign design);
}
