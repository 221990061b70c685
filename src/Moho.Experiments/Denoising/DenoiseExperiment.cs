using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Denoising;

/// <summary>One simulated station of a <see cref="DenoiseExperiment"/>.</summary>
/// <param name="Truth">The mean of each bin's noise-free twins.</param>
internal sealed record ExperimentStation(string Name, List<BinGather> Bins, List<BinnedRf> Truth);

/// <summary>
/// The synthetic experiment of Koireng and Bharadwaj (2024, section 4.2): every bin filled, at stations over a
/// thickening first layer.
/// </summary>
internal sealed record DenoiseExperiment
{
    public const string Flat = "flat";
    public const string Random = "random";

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
        IEnumerable<int> numbers = Enumerable.Range(0, Stations);
        if (crust == Random)
        {
            SeededRandom random = new SeededRandom(seed).Split("experiment");
            return [.. numbers.Select(number => DirectionalCrust.Draw(random.Split(number)))];
        }

        LayeredModel first = crust == Flat ? LayeredModel.OneLayer(30, 6.3, 1.75) : LayeredModelFile.Load(crust);
        return [.. numbers.Select(number => Thickened(first, number * ThickeningKm))];
    }

    public ExperimentStation Simulate(LayeredModel model, int number, MohoSettings settings, EarthModel earth)
    {
        SeededRandom random = new SeededRandom(settings.Run.Seed).Split("experiment records").Split(number);
        Position position = new(0, number);
        var directions = DrawDirections(settings.Bins, random);
        TwinStation station = new(model, position, DrawConditions(random));
        List<RfPair> pairs = station.Simulate(
            TwinStation.Earthquakes(position, directions),
            new(settings.Records, settings.Deconvolution),
            random
        );

        List<BinGather> noisy = BinGather.Of(pairs.Select(pair => pair.Noisy), settings.Bins, earth);
        List<BinGather> twins = BinGather.Of(pairs.Select(pair => pair.Twin), settings.Bins, earth);
        return new($"{StationPrior.NameOf(number)}", noisy, twins.ConvertAll(bin => bin.LinearStack()));
    }

    private static LayeredModel Thickened(LayeredModel model, double byKm)
    {
        Layer top = model.Layers[0] with { ThicknessKm = model.Layers[0].ThicknessKm + byKm };
        return new([top, .. model.Layers.Skip(1)]);
    }

    /// <summary>A random number of earthquakes in each bin, anywhere within it.</summary>
    private List<(double BackAzimuthDeg, double DistanceDeg)> DrawDirections(BinSettings bins, SeededRandom random)
    {
        double Within(int bin, double width, double from, double to) =>
            random.Uniform(Math.Max(from, bin * width), Math.Min(to, (bin + 1) * width));

        int sectors = (int)Math.Ceiling(360 / bins.BackAzimuthDeg);
        int firstRing = (int)(MinDistanceDeg / bins.DistanceDeg);
        int endRing = (int)Math.Ceiling(MaxDistanceDeg / bins.DistanceDeg);
        List<(double, double)> directions = [];
        for (int sector = 0; sector < sectors; sector++)
        {
            for (int ring = firstRing; ring < endRing; ring++)
            {
                int count = MinRfs + random.Below(MaxRfs - MinRfs + 1);
                for (int i = 0; i < count; i++)
                {
                    double backAzimuthDeg = Within(sector, bins.BackAzimuthDeg, 0, 360);
                    double distanceDeg = Within(ring, bins.DistanceDeg, MinDistanceDeg, MaxDistanceDeg);
                    directions.Add((backAzimuthDeg, distanceDeg));
                }
            }
        }

        return directions;
    }

    private RecordingConditions DrawConditions(SeededRandom random)
    {
        SignalLibrary library = SignalLibrary;
        if (WhiteNoise)
            library = library with { Noise = [TwinStation.GaussianNoise(slope: 0, random)] };
        return RecordingConditions.Perfect with
        {
            MedianSnr = Snr,
            StationSpread = 0,
            RecordSpread = 0.5,
            RealSignalChance = 1,
            SignalLibrary = library,
        };
    }
}
