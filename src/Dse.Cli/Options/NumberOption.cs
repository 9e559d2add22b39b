using System.CommandLine;
using System.Globalization;

namespace Dse.Cli.Options;

internal static class NumberOption
{
    /// <summary>An option for a whole number within limits, which is null when it is not given.</summary>
    public static Option<int?> Whole(string name, int minimum, int maximum, string description) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!int.TryParse(text, CultureInfo.InvariantCulture, out int value) || value < minimum || value > maximum)
            {
                result.AddError($"{name} is '{text}', but must be a whole number from {minimum} to {maximum}.");
            }

            return value;
        },
    };

    public static Option<int?> Workers() => Whole("--workers", 1, 4096, "Threads that compute [default: one for each core]");

    public static Option<int?> TileRows() => Whole("--tile-rows", 1, int.MaxValue, "Rows in a scene tile; changes no result");
}
