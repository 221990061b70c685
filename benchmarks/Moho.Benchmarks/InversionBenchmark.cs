using Moho.Experiments.HKappa;
using Moho.Experiments.Sets;
using Moho.Learning.Crust;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Inversion;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;

namespace Moho.Benchmarks;

/// <summary>
/// The errors and bands of <c>moho invert</c> at simulated stations, whose RFs go through the default processing,
/// quality control and estimate of the crust. The crusts are not drawn from the inversion's prior.
/// </summary>
internal static class InversionBenchmark
{
    private const double DispersionSigmaKmS = 0.02;

    private static readonly double[] PeriodsS = [4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 24, 28, 32, 38, 45, 55];
    private static readonly string[] Crusts = ["Plain", "With a slow layer", "Under sediment"];

    [Benchmark(
        "invert SEED STATIONS RECORDS...",
        "Errors and bands of profiles at simulated stations, with the noise of these records."
    )]
    public static void Run(string[] arguments)
    {
        long seed = long.Parse(arguments[0], null);
        RunContext run = Workspace.QuietRun(threads: 1);
        SignalLibrary library = CrustJob.SignalLibraryOf(arguments[2..], run);
        using QualityModel quality = ModelCatalogue.LoadQuality("default", null, default);
        using CrustModel network = CrustModel.Shipped();
        InversionSettings settings = new();
        ShearProfile prior = new ProfileInversion(new([], []), settings).Run(new(seed));

        List<ProfileTrial> trials = [];
        for (int index = 0; index < int.Parse(arguments[1], null); index++)
        {
            SeededRandom random = new SeededRandom(seed).Split("invert").Split(index);
            string kind = Crusts[index % Crusts.Length];
            CrustTruth crust = DrawCrust(kind, random.Split("crust"));
            ReceiverFunction[] rfs = KeptRfs(seed, index, crust, library, quality);
            HkSurface? start =
                rfs.Length > 0
                    ? network.Assess(rfs, new(), vpErrorKmS: 0.1, elevation: null).Evidence?.Probability
                    : null;
            InversionData alone = new(rfs, []) { Start = start };
            InversionData joint = alone with { Dispersion = Measure(crust.Model, random.Split("dispersion")) };

            trials.Add(ProfileTrial.Of("RFs and dispersion", kind, crust, joint, settings, random));
            trials.Add(ProfileTrial.Of("RFs alone", kind, crust, alone, settings, random));
            trials.Add(new("The prior alone", kind, crust, prior, Seconds: 0));
        }

        ProfileTrial.PrintHeader();
        foreach (var data in trials.GroupBy(trial => trial.Data))
            ProfileTrial.PrintRow(data.Key, "All", [.. data]);
        foreach (
            var group in trials
                .Where(trial => trial.Seconds > 0)
                .GroupBy(trial => (trial.Data, trial.Kind))
                .OrderBy(group => group.Key.Data)
        )
        {
            ProfileTrial.PrintRow(group.Key.Data, group.Key.Kind, [.. group]);
        }
    }

    private static CrustTruth DrawCrust(string kind, SeededRandom random)
    {
        bool hasSlowLayer = kind == Crusts[1];
        CrustPrior prior = new()
        {
            MinThicknessKm = 24,
            MaxThicknessKm = 60,
            MinKappa = 1.62,
            MaxKappa = 1.92,
            MinVpKmS = 6,
            MaxVpKmS = 6.7,
            LayeringChance = hasSlowLayer ? 1 : 0.8,
            LowVelocityZoneChance = hasSlowLayer ? 1 : 0,
            SedimentChance = kind == Crusts[2] ? 1 : 0,
            MinSedimentKm = 0.3,
            MaxSedimentKm = 2.5,
            DipChance = 0,
            AnisotropyChance = 0,
        };
        return prior.Draw(random);
    }

    private static ReceiverFunction[] KeptRfs(
        long seed,
        int index,
        CrustTruth crust,
        SignalLibrary library,
        QualityModel quality
    )
    {
        StationPrior prior = new()
        {
            Conditions = new() { SignalLibrary = library, RealSignalChance = 1 },
            MinEvents = 30,
            MaxEvents = 150,
            MinMagnitude = 5.5,
        };
        var records = prior.Draw(seed, index, crust).Records().Where(record => record.Noisy.Refusal(new()) is null);
        ReceiverFunction[] all = [.. records.Select(record => Processing.Standard.Apply(record.Noisy, record.Ray))];
        double[] scores = quality.Score(all);
        return [.. all.Where((_, i) => scores[i] >= new QualitySettings().Threshold)];
    }

    /// <summary>Rayleigh phase velocities, as ambient noise and earthquakes together give them.</summary>
    private static DispersionPoint[] Measure(LayeredModel model, SeededRandom random)
    {
        const DispersionKind Kind = DispersionKind.RayleighPhase;
        double[] velocities = DispersionCurve.Of(model, Kind, PeriodsS, isSpherical: true);
        return
        [
            .. PeriodsS.Zip(velocities, (periodS, velocity) =>
                new DispersionPoint(Kind, periodS, random.Normal(velocity, DispersionSigmaKmS), DispersionSigmaKmS)
            ),
        ];
    }
}
