using System.Text.Json;
using Moho.Formats.Text;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Earth;
using Moho.Seismology.Inversion;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>Dispersion beside surf96, and the inversion of BayHunter's tutorial beside BayHunter.</summary>
internal static class InversionSpeedBenchmark
{
    private const int PeerSteps = 24_000;
    private const int Seeds = 3;

    [Benchmark(
        "invert-speed PYTHON REFERENCE",
        "Dispersion and the inversion beside surf96 and BayHunter, on the tables in this folder."
    )]
    public static void Run(string[] args)
    {
        List<TableRow> Rows(string name) =>
            Table
                .Find(TextFile.Read(Path.Combine(args[1], name)), table => table.Has("vs_km_s", "period_s", "time_s"))!
                .Read(row => row)
                .Items;

        List<TableRow> rf = Rows("inversion/bayhunter-tutorial.noisy-rf.csv");
        List<TableRow> dispersion = Rows("inversion/bayhunter-tutorial.noisy-dispersion.csv");
        ReferenceCurve[] curves = [.. Curves(Rows("dispersion/models.csv"), Rows("dispersion/velocities.csv"))];
        PeerTimes peer = TimePeer(Workspace.Python(args), curves, rf, dispersion);

        PrintCurves(curves, peer);
        Console.WriteLine();
        CrustTruth truth = CrustTruth.Of(ModelOf(Rows("inversion/bayhunter-tutorial.model.csv")));
        PrintTutorial(TutorialData(rf, dispersion), truth, peer);
    }

    private static double[] Column(IEnumerable<TableRow> rows, string name) =>
        [.. rows.Select(row => row[name].RequiredNumber())];

    private static LayeredModel ModelOf(IEnumerable<TableRow> rows) =>
        new(
            rows.Select(row => new Layer(
                row["thickness_km"].RequiredNumber(),
                row["vp_km_s"].RequiredNumber(),
                row["vs_km_s"].RequiredNumber(),
                row["density_g_cm3"].RequiredNumber()
            ))
        );

    private static IEnumerable<ReferenceCurve> Curves(List<TableRow> layers, List<TableRow> velocities) =>
        from kind in DispersionKinds.All
        from model in layers.GroupBy(row => row["model"].Text)
        let rows = velocities.FindAll(row => row["model"].Text == model.Key)
        select new ReferenceCurve(
            kind,
            ModelOf(model),
            Column(rows, "period_s"),
            Column(rows, kind.Column()),
            Column(rows, "spherical_" + kind.Column())
        );

    private static PeerTimes TimePeer(
        string python,
        ReferenceCurve[] curves,
        List<TableRow> rf,
        List<TableRow> dispersion
    )
    {
        var problem = new
        {
            Curves = curves.Select(curve => new
            {
                Layers = ElasticLayer.Of(curve.Model),
                curve.PeriodsS,
                IsLove = curve.Kind.Wave() == SurfaceWave.Love,
                IsGroup = curve.Kind.IsGroup(),
            }),
            PeriodsS = Column(dispersion, "period_s"),
            VelocitiesKmS = Column(dispersion, "rayleigh_phase_km_s"),
            TimesS = Column(rf, "time_s"),
            Rf = Column(rf, "bayhunter_sv_over_p"),
            Steps = PeerSteps,
        };
        using Workspace work = new();
        File.WriteAllText(work["problem.json"], JsonSerializer.Serialize(problem, Timing.Json));
        return JsonSerializer.Deserialize<PeerTimes>(
            Timing.Run(python, Timing.Beside("bayhunter_peer.py"), work["problem.json"]),
            Timing.Json
        )!;
    }

    private static void PrintCurves(ReferenceCurve[] curves, PeerTimes peer)
    {
        MarkdownTable.Header(
            "Curve",
            "Worst difference, flat (km/s)",
            "Spherical (km/s)",
            "surf96 (µs)",
            "Moho (µs)",
            "Times as fast"
        );
        foreach (var kind in curves.Zip(peer.CurveSeconds).GroupBy(pair => pair.First.Kind))
        {
            ReferenceCurve[] own = [.. kind.Select(pair => pair.First)];
            double ownS =
                Timing.Seconds(() => Array.ForEach(own, curve => curve.Compute(isSpherical: false))) / own.Length;
            double peerS = kind.Average(pair => pair.Second);
            MarkdownTable.Row(
                kind.Key.Title(),
                $"{own.Max(curve => curve.WorstDifference(isSpherical: false)):0.00000}",
                $"{own.Max(curve => curve.WorstDifference(isSpherical: true)):0.00000}",
                $"{1e6 * peerS:0}",
                $"{1e6 * ownS:0.0}",
                $"{peerS / ownS:0}"
            );
        }
    }

    private static InversionData TutorialData(List<TableRow> rf, List<TableRow> dispersion)
    {
        const double GaussianWidth = 1;
        double[] timesS = Column(rf, "time_s");
        Waveform radial = new(
            [.. Column(rf, "elastic_radial_over_up").Select(value => (float)value)],
            timesS[0],
            timesS[1] - timesS[0]
        );
        Ray ray = new(DistanceDeg: 67, BackAzimuthDeg: 0, Slowness.Reference);
        DispersionPoint PointOf(TableRow row) =>
            new(
                DispersionKind.RayleighPhase,
                row["period_s"].RequiredNumber(),
                row["rayleigh_phase_km_s"].RequiredNumber(),
                row["sigma_km_s"].Number()
            );
        ReceiverFunction given = new(radial, Transverse: null, ray, GaussianWidth, Snr: null, FitPercent: null);
        return new([given], [.. dispersion.Select(PointOf)]);
    }

    private static void PrintTutorial(InversionData data, CrustTruth truth, PeerTimes peer)
    {
        ProfileTrial[] Trials(string name, InversionData given) =>
            [
                .. Enumerable
                    .Range(1, Seeds)
                    .Select(seed =>
                        ProfileTrial.Of(name, "Tutorial", truth, given, new() { Spherical = false }, new(seed))
                    ),
            ];

        ProfileTrial[] joint = Trials("RF and dispersion", data);
        ProfileTrial[] alone = Trials("RF alone", data with { Dispersion = [] });
        ProfileTrial[] prior = Trials("The prior alone", new([], []));
        ProfileTrial.PrintHeader();
        foreach (ProfileTrial[] trials in new[] { joint, alone, prior })
            ProfileTrial.PrintRow(trials[0].Data, $"The tutorial's, with {Seeds} seeds", trials);

        double seconds = joint.Sum(trial => trial.Seconds);
        double stepS = seconds / joint.Sum(trial => trial.Found.Sampling.Steps);
        double evaluationS = seconds / joint.Sum(trial => trial.Found.Sampling.Evaluations);
        Console.WriteLine(
            $"\nA step takes BayHunter {1e6 * peer.StepSeconds:0} µs, and Moho {1e6 * stepS:0.0} µs: "
                + $"{peer.StepSeconds / stepS:0} times as fast. "
                + $"Counting only Moho's steps that predict data, it is {peer.StepSeconds / evaluationS:0} times."
        );
    }

    private sealed record PeerTimes(double[] CurveSeconds, double StepSeconds);

    private sealed record ReferenceCurve(
        DispersionKind Kind,
        LayeredModel Model,
        double[] PeriodsS,
        double[] Flat,
        double[] Spherical
    )
    {
        public double[] Compute(bool isSpherical) => DispersionCurve.Of(Model, Kind, PeriodsS, isSpherical);

        public double WorstDifference(bool isSpherical) =>
            Compute(isSpherical).Zip(isSpherical ? Spherical : Flat, (own, theirs) => Math.Abs(own - theirs)).Max();
    }
}
