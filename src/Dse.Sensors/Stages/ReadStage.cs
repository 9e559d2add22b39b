using Dse.Sensors.Parameters;

namespace Dse.Sensors.Stages;

/// <summary>A window of time in which a storage node gets a share of the pixel's current.</summary>
internal readonly record struct Collection(double FromS, double TimeS, double Share);

/// <summary>One conversion of the charge of a collection. <paramref name="LeakEs"/> is dark current that only this read sees.</summary>
internal readonly record struct ReadStage(int Collection, double SpanE, double NoiseE, double LeakEs = 0);

/// <summary>The reads of a pixel with a sensitive and a wide-range signal, from the most sensitive on. The first that is not saturated counts.</summary>
internal sealed record StagePlan(Collection[] Collections, ReadStage[] Stages)
{
    public static readonly Parameter ShortFraction = Parameter.Real(
        "short_exposure_fraction", "", 0, 0, 0.5, "Share of exposure_s for a second, short exposure that is read as the wide-range signal is; 0 for none");

    /// <summary>
    /// The diode gets <paramref name="diodeShare"/> of the light, and has the design's gain paths. The <paramref name="wide"/> read is of the
    /// same charge if <paramref name="otherShare"/> is null.
    /// </summary>
    public static StagePlan Of(Design design, double diodeShare, double? otherShare, ReadStage wide)
    {
        double shortS = design[ShortFraction] * design[Common.ExposureS], longS = design[Common.ExposureS] - shortS, wellE = design[Common.FullWellE];
        List<Collection> collections = [new(0, longS, diodeShare), .. otherShare is { } share ? [new(0, longS, share)] : (Collection[])[]];
        List<ReadStage> stages = [new(0, wellE, Adc.WholeWellNoiseE(design)), wide with { Collection = collections.Count - 1 }];
        if (design[Adc.GainRatio] > 1)
        {
            stages.Insert(0, new(0, wellE / design[Adc.GainRatio], design[Common.ReadNoiseE]));
        }

        if (shortS > 0)
        {
            collections.Add(new(longS, shortS, otherShare ?? diodeShare));
            stages.Add(wide with { Collection = collections.Count - 1 });
        }

        return new StagePlan([.. collections], [.. stages]);
    }

    /// <summary>The charge for each e⁻/s of the pixel's current.</summary>
    public double GainS(ReadStage stage) => Collections[stage.Collection].TimeS * Collections[stage.Collection].Share;

    public double LeakE(ReadStage stage) => stage.LeakEs * Collections[stage.Collection].TimeS;

    /// <summary>The current, dark current included, that fills the stage.</summary>
    public double FullCurrentEs(ReadStage stage) => (stage.SpanE - LeakE(stage)) / GainS(stage);
}
