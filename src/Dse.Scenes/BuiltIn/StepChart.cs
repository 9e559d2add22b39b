using System.Globalization;

namespace Dse.Scenes.BuiltIn;

internal sealed class StepChart(Texture texture)
{
    private const int Columns = 6;
    private const int Rows = 4;
    private const double CellWidth = 124;
    private const double CellHeight = 104;
    private const double DarkestLux = 0.002;
    private const double SurroundLux = 0.5;

    private readonly string[] labels = [.. Enumerable.Range(1, Columns * Rows).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    public double Light(double x, double y)
    {
        double grain = texture.Grain(x / 9, y / 9, 0.05);
        int column = (int)Math.Floor((x - 12) / CellWidth), row = (int)Math.Floor((y - 10) / CellHeight);
        if (column is < 0 or >= Columns || row is < 0 or >= Rows)
        {
            return SurroundLux * grain;
        }

        int step = (row * Columns) + column;
        double across = x - 12 - (column * CellWidth), down = y - 10 - (row * CellHeight);
        if (Shapes.InBox(across, down, 6, 0, CellWidth - 12, 82))
        {
            // A faint disc shows whether the sensor keeps contrast at this level.
            return Math.ScaleB(DarkestLux, step) * grain * (Shapes.InEllipse(across - (CellWidth / 2), down - 41, 20, 20) ? 1.3 : 1);
        }

        return SurroundLux * grain * (DotFont.IsInked(labels[step], (across - 52) / 2, (down - 85) / 2) ? 12 : 1);
    }
}
