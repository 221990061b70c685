using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Denoising;

/// <param name="Truth">The mean of each bin's noise-free twins.</param>
internal sealed record ExperimentStation(string Name, List<BinGather> Bins, List<BinnedRf> Truth);

/// <summary>The synthetic experiment of Koireng and Bharadwaj (2024, section 4.2): every bin filled, at stations over a thickening first layer.</summary>
internal sealed record DenoiseExperiment
{
    public const string Flat = "flat",
        Random = "random";

    /// <summary>The paper does not say by how much its first layer thickens from one station to the next.</summary>
    private const double ThickeningKm = 3;

    public int Stations { get; init; } = 6;
    public int MinRfs { get; init; } = 15;
    public int MaxRfs { get; init; } = 30;
    public double MinDistanceDeg { get; init; } = 40;
    public double MaxDistanceDeg { get; init; } = 100;

    /// <summary>The median of a log-normal distribution.</summary>
    public double Snr { get; init; } = 2;

    /// <summary>Real wavelets and noise. Without them, both are generated.</summary>
    public SignalLibrary SignalLibrary { get; init; } = SignalLibrary.Empty;

    /// <summary>White Gaussian noise, as in the paper, in place of real or generated ground noise.</summary>
    public bool WhiteNoise { get; init; }

    /// <summary>The model under each station.</summary>
    /// <param name="crust">A built-in model, <c>flat</c>, <c>random</c> or a file.</param>
    public LayeredModel[] Models(string crust, int seed)
    {
        LayeredModel? first =
            crust == Random ? null
            : crust == Flat ? LayeredModel.OneLayer(30, 6.3, 1.75)
            : LayeredModelFile.Load(crust);
        return
        [
            .. Enumerable
                .Range(0, Stations)
                .Select(i =>
                    first is null
                        ? DirectionalCrust.Draw(new SeededRandom(seed).Split("experiment").Split(i))
                        : new LayeredModel([
                            first.Layers[0] with
                            {
                                ThicknessKm = first.Layers[0].ThicknessKm + i * ThickeningKm,
                            },
                            .. first.Layers.Skip(1),
                        ])
                ),
        ];
    }

    public ExperimentStation Simulate(LayeredModel model, int number, MohoSettings settings, EarthModel earth)
    {
        SeededRandom random = new SeededRandom(settings.Run.Seed).Split("experiment records").Split(number);
        double Within(int bin, double width, double from, double to) =>
            random.Uniform(Math.Max(from, bin * width), Math.Min(to, (bin + 1) * width));
        var (azimuthStep, distanceStep) = (settings.Bins.BackAzimuthDeg, settings.Bins.DistanceDeg);
        int firstRing = (int)(MinDistanceDeg / distanceStep),
            endRing = (int)Math.Ceiling(MaxDistanceDeg / distanceStep);
        var directions = (
            from sector in Enumerable.Range(0, (int)Math.Ceiling(360 / azimuthStep))
            from ring in Enumerable.Range(firstRing, endRing - firstRing)
            from _ in Enumerable.Range(0, MinRfs + random.Below(MaxRfs - MinRfs + 1))
            select (Within(sector, azimuthStep, 0, 360), Within(ring, distanceStep, MinDistanceDeg, MaxDistanceDeg))
        ).ToList();

        Position position = new(0, number);
        RecordingConditions conditions = RecordingConditions.Perfect with
        {
            MedianSnr = Snr,
            StationSpread = 0,
            RecordSpread = 0.5,
            RealSignalChance = 1,
            SignalLibrary = WhiteNoise
                ? SignalLibrary with
                {
                    Noise = [TwinStation.GaussianNoise(0, random)],
                }
                : SignalLibrary,
        };
        List<RfPair> pairs = TwinStation.Simulate(
            model,
            position,
            TwinStation.Earthquakes(position, directions),
            conditions,
            new(settings.Records, settings.Deconvolution),
            random
        );
        return new(
            $"{StationPrior.NameOf(number)}",
            BinGather.Of(pairs.Select(pair => pair.Noisy), settings.Bins, earth),
            BinGather.Of(pairs.Select(pair => pair.Twin), settings.Bins, earth).ConvertAll(bin => bin.LinearStack())
        );
    }
}
