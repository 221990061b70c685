using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Sets;

/// <summary>One way of turning records into RFs.</summary>
internal sealed record Processing(RecordSettings Records, DeconvolutionSettings Deconvolution)
{
    public static Processing Standard { get; } = new(new(), new());

    /// <summary>From the range in common use, with the defaults the likeliest.</summary>
    public static Processing Draw(SeededRandom random) => new(DrawRecords(random), DrawDeconvolution(random));

    public ReceiverFunction Apply(GroundMotion motion, Ray ray) =>
        ReceiverFunction.Compute(motion.Prepare(ray, Records), ray, Records, Deconvolution);

    private static RecordSettings DrawRecords(SeededRandom random)
    {
        RecordSettings records = new();
        bool usesDefaults = random.Chance(0.6);
        if (!usesDefaults)
        {
            records = new()
            {
                LowHz = random.LogUniform(0.02, 0.1),
                HighHz = random.LogUniform(0.5, 4),
                AfterS = random.Chance(0.5) ? 100 : random.Uniform(40, 100),
                BeforeS = random.Chance(0.6) ? 10 : random.LogUniform(5, 45),
                Rotation = random.Chance(0.12) ? Frame.Lqt : Frame.Zrt,
            };
        }

        if (random.Chance(0.08))
            records = records with { SampleRateHz = 5, HighHz = Math.Min(records.HighHz, 2) };
        return records;
    }

    private static DeconvolutionSettings DrawDeconvolution(SeededRandom random)
    {
        DeconvolutionSettings settings = new();
        bool usesDefaults = random.Chance(0.6);
        if (!usesDefaults)
        {
            settings = new()
            {
                MaxSpikes = (int)random.LogUniform(60, 400),
                WaterLevel = random.LogUniform(0.001, 0.1),
            };
        }
        return settings with
        {
            Method = DrawMethod(random),
            Gaussian = random.Chance(0.3) ? 2.5 : Math.Round(random.LogUniform(0.8, 6), 1),
        };
    }

    private static DeconvolutionMethod DrawMethod(SeededRandom random)
    {
        if (random.Chance(0.5))
            return DeconvolutionMethod.Iterative;
        return random.Chance(0.55) ? DeconvolutionMethod.WaterLevel : DeconvolutionMethod.Multitaper;
    }
}
