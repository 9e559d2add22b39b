using System.Globalization;
using CsCheck;
using Dse.Sensors.Parameters;

namespace Dse.Tests.Sensors;

public class RoundingTests
{
    [Fact]
    public void A_neighbour_of_a_typed_number_becomes_it_and_a_longer_number_stays() => Gen.Select(Gen.Long[100_000_000_000, 999_999_999_998], Gen.Int[-22, -1]).Check(2000, drawn =>
    {
        double Typed(string moreDigits) => double.Parse($"{drawn.Item1}.{moreDigits}e{drawn.Item2}", CultureInfo.InvariantCulture);
        Assert.Equal(Typed("0"), Rounding.Tidy(Math.BitIncrement(Typed("0"))));
        Assert.Equal(-Typed("0"), Rounding.Tidy(-Math.BitDecrement(Typed("0"))));
        Assert.Equal(Typed("3"), Rounding.Tidy(Typed("3")));
    });
}
