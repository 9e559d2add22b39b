using static Dse.Scenes.BuiltIn.Shapes;

namespace Dse.Scenes.BuiltIn;

internal sealed class LampOverText
{
    private const double BulbX = 215;
    private const double BulbY = 120;
    private const double DeskY = 215;
    private const int LineLetters = 34;

    private static readonly string[] Words = "LIGHT PIXEL NOISE WELL RANGE DARK PHOTON FRAME CHARGE GAIN THE OF AND A IN READ SIGNAL LAMP".Split(' ');

    private readonly Texture texture;
    private readonly string[] lines;

    public LampOverText(Texture texture)
    {
        this.texture = texture;
        lines = [.. Enumerable.Range(0, 9).Select(Line)];
    }

    public double Light(double x, double y)
    {
        double dx = x - BulbX, dy = y - BulbY;
        if (InEllipse(dx, dy, 30, 32))
        {
            return Bulb(dx, dy);
        }

        double glare = 3e6 / Square(Square(dx) + Square(dy));
        if (dy is < -24 and > -62 && Math.Abs(dx) < 13)
        {
            return glare + (Fraction(dy / 7) < 0.5 ? 25 : 3);
        }

        bool isCord = dy <= -62 && Math.Abs(dx) < 2.5;
        return glare + (isCord ? 0.02 : y < DeskY ? Wall(x, y) : Desk(x, y));
    }

    private static double Bulb(double dx, double dy)
    {
        double coil = dy - 4 - (12 * Math.Abs(Fraction(dx / 7) - 0.5));
        bool isLead = dy < 6 && Math.Abs(Math.Abs(dx) - 14 - (0.3 * (dy - 6))) < 0.8;
        return Math.Abs(dx) < 14 && Math.Abs(coil) < 1.6 ? 30_000 : isLead ? 90 : 150 + (1.5e5 / (60 + Square(dx) + Square(dy - 7)));
    }

    private string Line(int number)
    {
        string line = "";
        while (Words[(int)(texture.Cell(line.Length, number) * Words.Length)] is var word && line.Length + word.Length <= LineLetters)
        {
            line += word + " ";
        }

        return line;
    }

    private double Wall(double x, double y)
    {
        double light = 0.012 + (3e8 / Square(9000 + Square(x - BulbX) + Square(y - BulbY)));
        double bookHeight = 70 + (50 * texture.Cell(x / 22, -1));
        if (x is > 528 and < 748 && y > DeskY - bookHeight)
        {
            bool isBand = Math.Abs(y - DeskY + bookHeight - 18) < 4;
            return light * (Fraction(x / 22) < 0.1 ? 0.1 : isBand ? 3 : 0.2 + (1.6 * texture.Cell(x / 22, -2)));
        }

        return light * texture.Grain(x / 14, y / 14, 0.2);
    }

    private double Desk(double x, double y)
    {
        double light = 0.01 + (1.2e11 / Square(32_000 + Square(x - BulbX) + (2 * Square(y - 270))));

        // The page widens towards the viewer.
        double scale = 0.8 + ((y - DeskY) / 600), u = ((x - 400) / scale) + 230, v = (y - 232) / scale;
        if (!InBox(u, v, 0, 0, 460, 166))
        {
            return light * 0.06 * texture.Grain(x / 90, y / 3, 0.6);
        }

        int line = (int)Math.Floor((v - 9) / 17);
        bool isInk = line >= 0 && line < lines.Length && DotFont.IsInked(lines[line], (u - 24) / 2, (v - 9 - (17 * line)) / 1.7);

        // The last lines are faint, to show what low contrast survives.
        return light * texture.Grain(x / 4, y / 4, 0.03) * (isInk ? line < 6 ? 0.06 : 0.45 : 0.85);
    }
}
