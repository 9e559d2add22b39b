namespace Dse.Scenes.BuiltIn;

/// <summary>Capitals and digits of 5 × 7 dots, on a pitch of 6.</summary>
internal static class DotFont
{
    public const int Pitch = 6;
    public const int Height = 7;
    private const string Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    // One byte for each row of a letter, from the top.
    private static readonly byte[] Rows = Convert.FromHexString(
        "0E11111F111111" + "1E11111E11111E" + "0E11101010110E" + "1E11111111111E" + "1F10101E10101F" + "1F10101E101010"
        + "0E11101311110F" + "1111111F111111" + "0E04040404040E" + "0101010101110E" + "11121418141211" + "1010101010101F"
        + "111B1515111111" + "11191915131311" + "0E11111111110E" + "1E11111E101010" + "0E11111115120D" + "1E11111E141211"
        + "0F10100E01011E" + "1F040404040404" + "1111111111110E" + "111111110A0A04" + "11111115151B11" + "11110A040A1111"
        + "11110A04040404" + "1F01020408101F" + "0E11111111110E" + "040C040404040E" + "0E11010608101F" + "1E01010E01011E"
        + "02060A121F0202" + "1F101E0101110E" + "0E10101E11110E" + "1F010202040404" + "0E11110E11110E" + "0E11110F01010E");

    /// <summary>Whether a place, in dots from the text's top left, is inked.</summary>
    public static bool IsInked(string text, double x, double y)
    {
        if (x < 0 || y < 0 || y >= Height || x >= text.Length * Pitch)
        {
            return false;
        }

        int letter = Letters.IndexOf(text[(int)x / Pitch], StringComparison.Ordinal);
        return letter >= 0 && (Rows[(letter * Height) + (int)y] & (0x10 >> ((int)x % Pitch))) != 0;
    }
}
