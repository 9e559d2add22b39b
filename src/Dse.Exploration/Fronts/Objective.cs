namespace Dse.Exploration.Fronts;

/// <summary>A column, and the direction in which it gets better.</summary>
internal sealed record Objective(string Column, bool IsMaximised)
{
    public string Direction => IsMaximised ? "max" : "min";

    public static bool? ParseDirection(string text) => text.Trim().ToLowerInvariant() switch
    {
        "max" or "maximise" or "maximize" or "maximum" => true,
        "min" or "minimise" or "minimize" or "minimum" => false,
        _ => null,
    };

    /// <summary>The value as something to minimise.</summary>
    public double Loss(double value) => IsMaximised ? -value : value;
}
