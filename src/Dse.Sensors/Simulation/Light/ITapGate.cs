namespace Dse.Sensors.Simulation.Light;

/// <summary>Steers a pixel's charge between storage nodes. It stands for one of them.</summary>
internal interface ITapGate
{
    /// <summary>Whether the node gets half of any steady light in every window that is collected.</summary>
    bool TakesHalf { get; }

    /// <summary>Fills a row with the shares that the node gets just after a time, and returns when they next change.</summary>
    double SharesAt(int y, double timeS, Span<float> shares);
}
