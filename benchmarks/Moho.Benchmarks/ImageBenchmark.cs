using System.Text.Json;
using MathNet.Numerics.Statistics;
using Moho.Experiments.Sets;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;

namespace Moho.Benchmarks;

/// <summary>A section of simulated RFs by Moho and by seispy, with the same bins, speeds and scaling.</summary>
internal static class ImageBenchmark
{
    private const double StationSpacingKm = 10;
    private const double LeastCorrelation = 0.98;

    private static readonly CcpSettings AsSeispy = new()
    {
        BinSize = BinSize.Fixed,
        BinSpacingKm = 5,
        BinRadiusKm = 10,
        HalfWidthKm = 50,
        Scaling = RfScaling.Peak,
    };

    [Benchmark("image PYTHON", "Depth conversion, CCP stacking and the bootstrap beside seispy.")]
    public static void Run(string[] args)
    {
        string python = Workspace.Python(args);
        using Workspace work = new();
        Processing processing = new(new(), new());
        ReceiverFunction[] rfs =
        [
            .. Workspace.Stations(1)[0].Records().Select(record => processing.Apply(record.Noisy, record.Ray)),
        ];

        Line large = new(stations: 30, rfs, AsSeispy with { MaxDepthKm = 150 });
        Line small = new(stations: 16, rfs[..24], AsSeispy with { MaxDepthKm = 60, Resamples = 2000 });
        PeerResult plain = BySeispy(large, resamples: 0, python, work["large"]);
        PeerResult resampled = BySeispy(small, small.Settings.Resamples, python, work["small"]);
        CcpStack stacked = small.Stack();

        MarkdownTable.Header("Task", "Moho", "seispy", "Times as fast");
        Print($"Conversion and stacking of {large.RfCount:N0} RFs", plain.ConversionS + plain.StackingS, () =>
            large.Amplitudes()
        );
        Print("Of that, the conversion", plain.ConversionS, () => large.Convert((_, _, _) => { }));
        Print($"{small.Settings.Resamples:N0} bootstrap resamples of {small.RfCount} RFs", resampled.StackingS, () =>
            new CcpBootstrap(stacked, small.Settings, new(20, 60)).Run(new(1))
        );
    }

    private static void Print(string task, double peerS, Action own)
    {
        double ownS = Timing.Seconds(own);
        MarkdownTable.Row(task, $"{1000 * ownS:0.#} ms", $"{peerS:0.0#} s", $"{peerS / ownS:0}");
    }

    /// <exception cref="InvalidOperationException">Its section is not Moho's.</exception>
    private static PeerResult BySeispy(Line line, int resamples, string python, string folder)
    {
        var rfs = line.Rfs.Select(rf => new
        {
            rf.Radial.Samples,
            rf.Radial.StartS,
            rf.Radial.IntervalS,
            rf.Ray.BackAzimuthDeg,
            SlownessSPerKm = rf.Ray.Slowness.SecondsPerKm,
        });
        var job = new
        {
            Stations = line.Stations.Select(station => new
            {
                station.Latitude,
                station.Longitude,
                Rfs = rfs,
            }),
            Line = line.Settings.Profile,
            SpacingKm = line.Settings.BinSpacingKm,
            RadiusKm = line.Settings.BinRadiusKm,
            line.Settings.HalfWidthKm,
            line.Settings.MaxDepthKm,
            Resamples = resamples,
        };
        File.WriteAllText(folder + ".json", JsonSerializer.Serialize(job, Timing.Json));
        string printed = Timing.Run(python, Timing.Beside("image_peer.py"), folder + ".json", folder);
        PeerResult peer = JsonSerializer.Deserialize<PeerResult>(printed, Timing.Json)!;

        var cells = line.Amplitudes()
            .Zip(peer.Amplitudes)
            .SelectMany(bin =>
                bin.First.Zip(bin.Second, (own, other) => (Own: (double)own, Other: other ?? double.NaN))
            )
            .Where(cell => double.IsFinite(cell.Own + cell.Other))
            .ToList();
        double correlation = Correlation.Pearson(cells.Select(cell => cell.Own), cells.Select(cell => cell.Other));
        Console.Error.WriteLine($"The sections of {line.RfCount:N0} RFs correlate at {correlation:0.0000}.");
        return correlation >= LeastCorrelation ? peer : throw new InvalidOperationException("The sections differ.");
    }

    private sealed record PeerResult(double ConversionS, double StackingS, double?[][] Amplitudes);

    /// <summary>Stations in a row, which all have the same RFs.</summary>
    private sealed class Line
    {
        private readonly ImagePlan _plan;

        public Line(int stations, ReceiverFunction[] rfs, CcpSettings settings)
        {
            Position start = new(35, 100);
            Position At(double km) => start.Travel(azimuthDeg: 90, km / Slowness.KmPerDegree);

            Position end = At((stations + 1) * StationSpacingKm + 1);
            Stations = [.. Enumerable.Range(1, stations).Select(number => At(number * StationSpacingKm))];
            Rfs = rfs;
            Settings = settings with { Profile = [start.Latitude, start.Longitude, end.Latitude, end.Longitude] };
            _plan = ImagePlan.For(Settings, Stations, highestSensorKm: 0);
        }

        public Position[] Stations { get; }

        public ReceiverFunction[] Rfs { get; }

        public CcpSettings Settings { get; }

        public int RfCount => Stations.Length * Rfs.Length;

        /// <param name="use">Is given each RF in depth, with its station and its earthquake's number.</param>
        public void Convert(Action<Position, DepthTrace, int> use)
        {
            DepthTrace trace = new(_plan.Depths.Count, Settings);
            foreach (Position station in Stations)
            {
                DepthConversion conversion = new(new(station, HeightKm: 0, VelocityProfile.Iasp91), _plan.Depths);
                foreach (var (earthquake, rf) in Rfs.Index())
                {
                    trace.Migrate(rf, Conversion.Ps, conversion);
                    use(station, trace, earthquake);
                }
            }
        }

        public CcpStack Stack()
        {
            CcpStack stack = new(_plan.Layouts[0], _plan.Depths, Settings);
            Convert((station, trace, earthquake) => stack.Add(station, trace, earthquake % EarthquakeGroups.MaxCount));
            return stack;
        }

        /// <summary>Of Ps, by bin and depth.</summary>
        public List<float[]> Amplitudes()
        {
            CcpStack stack = Stack();
            StackedBin stacked = stack.NewBin();
            List<float[]> bins = [];
            for (int bin = 0; bin < stack.Layout.Count; bin++)
            {
                stack.Stack(bin, EarthquakeGroups.EachOnce, stacked);
                bins.Add([.. stacked.Linear(ImagedPhase.Ps)]);
            }
            return bins;
        }
    }
}
