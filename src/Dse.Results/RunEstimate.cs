using System.Diagnostics;
using Dse.Campaigns;
using Dse.Campaigns.Evaluation;
using Dse.Results.Parts;
using Dse.Sensors;

namespace Dse.Results;

/// <summary>What a run would take, scaled from a sample of its designs that is evaluated and encoded here.</summary>
internal sealed record RunEstimate(long Designs, bool IsCountExact, Counts Sample, double CoreSeconds, double Bytes)
{
    private const double SiloStartSeconds = 1.5;
    private const long MostCountedOneByOne = 20_000_000;
    private const int Stretches = 16;
    private const int StretchDesigns = 256;

    public static async Task<RunEstimate> OfAsync(CampaignFile file)
    {
        var campaign = file.Campaign;
        var sampler = campaign.Sampler;
        bool isExact = !sampler.MayRepeat || sampler.Count <= MostCountedOneByOne;
        long designs = sampler.MayRepeat && isExact ? Enumerable.Range(0, (int)sampler.Count).Count(index => sampler.DesignAt(index) is not null) : sampler.Count;

        // Stretches of neighbours compress as a real part does.
        Design[] sample = [.. Enumerable.Range(0, Stretches)
            .SelectMany(stretch => Enumerable.Range(0, StretchDesigns).Select(offset => (sampler.Count * stretch / Stretches) + offset))
            .Where(index => index < sampler.Count).Distinct().Select(sampler.DesignAt).OfType<Design>()];
        var scenes = new LocalScenes(file.Scenes);
        async Task<(Part Part, double Seconds)> MeasureAsync()
        {
            var clock = Stopwatch.StartNew();
            return (await Part.MakeAsync(campaign, sample, sample.Length, scenes.Score, CancellationToken.None), clock.Elapsed.TotalSeconds);
        }

        // The first pass also makes the histograms and compiles the code, which a run does once.
        var (part, firstSeconds) = await MeasureAsync();
        double seconds = firstSeconds;
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 0.6;)
        {
            seconds = Math.Min(seconds, (await MeasureAsync()).Seconds);
        }

        double scale = (double)designs / sample.Length;
        double sceneBytes = file.Scenes.Sum(scene => (double)scene.Levels.Pixels.Length * sizeof(float));
        return new RunEstimate(designs, isExact, part.Counts, firstSeconds - seconds + (seconds * scale), sceneBytes + ((part.Designs.Length + (part.Scenes?.Length ?? 0)) * scale));
    }

    public double SecondsWith(int workers) => SiloStartSeconds + (CoreSeconds / workers);
}
