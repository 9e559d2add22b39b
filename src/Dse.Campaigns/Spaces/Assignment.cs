using Dse.Campaigns.Input;
using Dse.Sensors.Parameters;

namespace Dse.Campaigns.Spaces;

/// <summary>What a space says about one parameter.</summary>
internal abstract record Assignment(Parameter Parameter)
{
    /// <summary>One value or several, all allowed and all different.</summary>
    internal sealed record Listed(Parameter Parameter, double[] Values) : Assignment(Parameter);

    /// <summary>An expression over the design's other parameters.</summary>
    internal sealed record Computed(Parameter Parameter, SourceText Formula) : Assignment(Parameter);
}
