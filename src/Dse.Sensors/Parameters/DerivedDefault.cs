namespace Dse.Sensors.Parameters;

/// <summary>A default that follows from other parameters, which must be declared before it.</summary>
internal sealed record DerivedDefault(string Formula, IReadOnlyList<Parameter> Inputs, Func<Design, double> Compute);
