using Dse.Sensors.Parameters;

namespace Dse.Sensors.Architectures.Linear;

internal sealed class LinearArchitecture() : Architecture("linear", "One exposure and one read: the baseline", Adc.All)
{
    public override Sensor Build(Design design) => new LinearSensor(design);
}
