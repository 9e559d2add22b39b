using System.Globalization;

namespace Dse.Cli.Output;

/// <summary>Numbers for reading. Files and JSON hold every digit.</summary>
internal static class Format
{
    public static string Number(double value, int digits = 4) => Math.Abs(value) switch
    {
        double.NaN => "-",
        < 1e9 when double.IsInteger(value) => (value + 0.0).ToString("0", CultureInfo.InvariantCulture),
        >= 1e-3 and < 1e6 => value.ToString($"F{Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))))}", CultureInfo.InvariantCulture),
        _ => value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture),
    };

    /// <summary>Without the zeros that only align a column.</summary>
    public static string Short(double value) =>
        Number(value) is var text && text.Contains('.', StringComparison.Ordinal) && !text.Contains('e', StringComparison.Ordinal) ? text.TrimEnd('0').TrimEnd('.') : text;

    public static string Count(long count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{seconds:0.0} s",
        < 120 => $"{seconds:0} s",
        < 2 * 3600 => $"{seconds / 60:0} min",
        < 48 * 3600 => $"{seconds / 3600:0.0} h",
        _ => $"{seconds / 86_400:N0} days",
    };

    public static string Bytes(double bytes) => bytes < 1e6 ? $"{Math.Ceiling(bytes / 1e3):0} kB" : bytes < 1e9 ? $"{bytes / 1e6:0} MB" : $"{bytes / 1e9:N1} GB";
}
