using Moho.Formats;
using Moho.Formats.MiniSeed;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;

namespace Moho.Tests;

/// <summary>
/// A station over one 35 km layer whose records are written from formulas, without the product's simulator or rotation:
/// the radial is the vertical's wavelet at P, Ps and the two multiples, and the transverse is only noise.
/// </summary>
internal sealed class Site : IDisposable
{
    public const double DirectP = 0.4,
        ThicknessKm = 35,
        Kappa = 1.75;

    public static readonly Position Place = new(10, 20);

    private static readonly TravelTimes Times = new(StandardModels.Iasp91);

    public TempFolder Folder { get; } = new();

    public string Input => Directory.CreateDirectory(Folder["in"]).FullName;

    public string Output => Folder["out"];

    public List<Row> RfTable => Row.ReadAll(Path.Combine(Output, "receiver-functions.csv"));

    public List<Row> Skipped => Row.ReadAll(Path.Combine(Output, "skipped.csv"));

    public List<StoredRf> Rfs =>
        [
            .. new Survey(Output).Stations.SelectMany(station =>
            {
                using StationResults store = SurveyResults.Of(new(Output)).Open(station);
                return store.ReadRfs();
            }),
        ];

    /// <summary>A day apart, from all around.</summary>
    public static Earthquake Quake(int number, double? distanceDeg = null, double depthKm = 33) =>
        new(
            Instant.From(new DateTime(2020, 3, 14, 6, 30, 15, 250).AddDays(number)),
            Place.Travel(40 + 137 * number, distanceDeg ?? 40 + 17 * number % 45),
            depthKm,
            6.5
        );

    public static Arrival Arrival(Earthquake quake) =>
        Times.FirstP(quake.DepthKm, Place.DistanceDegTo(quake.Epicentre)) ?? new("PKP", 1170, new(0.02));

    public static Instant P(Earthquake quake) => quake.Origin.AddSeconds(Arrival(quake).TimeS);

    public static TraceContext Header(Earthquake quake) =>
        new()
        {
            Station = Place,
            Origin = quake.Origin,
            Epicentre = quake.Epicentre,
            Depth = quake.DepthKm,
            Magnitude = quake.Magnitude,
        };

    /// <summary>The time and height of each pulse of the radial RF.</summary>
    public static (double TimeS, double Height)[] Pulses(Earthquake quake)
    {
        double p = Arrival(quake).Slowness.SecondsPerKm,
            a = Math.Sqrt(1 / (6.3 * 6.3) - p * p),
            b = Math.Sqrt(Kappa * Kappa / (6.3 * 6.3) - p * p);
        return
        [
            (0, DirectP),
            (ThicknessKm * (b - a), 0.15),
            (ThicknessKm * (b + a), 0.07),
            (2 * ThicknessKm * b, -0.06),
        ];
    }

    /// <param name="name">NET.STA.LOC.CHA, or only the last parts.</param>
    /// <param name="azimuthDeg">Null for north or east, by the last letter.</param>
    /// <param name="dipDeg">Null for up if the last letter is Z, and else level.</param>
    public static Trace Channel(
        Earthquake quake,
        string name,
        double? azimuthDeg = null,
        double? dipDeg = null,
        double rateHz = 20,
        double fromS = -60,
        double toS = 120,
        double gain = 1
    )
    {
        string[] parts =
        [
            .. new[] { "XX", "ONE", "" }.Take(3 - name.Count(letter => letter == '.')),
            .. name.Split('.'),
        ];
        double azimuth = double.DegreesToRadians(
            (azimuthDeg ?? (name[^1] is 'E' or '2' ? 90 : 0)) - Place.AzimuthDegTo(quake.Epicentre) - 180
        );
        double dip = double.DegreesToRadians(dipDeg ?? (name[^1] == 'Z' ? -90 : 0));
        static double Wavelet(double t) =>
            t is < -2 or > 25
                ? 0
                : Math.Exp(-t * t * 6)
                    - 0.7 * Math.Exp(-(t - 1.1) * (t - 1.1) * 3)
                    + 0.5 * Math.Exp(-(t - 4) * (t - 4) * 5)
                    - 0.3 * Math.Exp(-(t - 6) * (t - 6) / 2);
        var pulses = Pulses(quake);
        Random noise = new(name[^1] + (int)(quake.Origin.UnixNanoseconds % 9973));
        double[] samples = new double[(int)((toS - fromS) * rateHz) + 1];
        for (int i = 0; i < samples.Length; i++)
        {
            double t = fromS + i / rateHz,
                radial = t is < -2 or > 60 ? 0 : pulses.Sum(pulse => pulse.Height * Wavelet(t - pulse.TimeS));
            samples[i] = Math.Round(
                gain
                    * (
                        1e5 * (Math.Cos(dip) * Math.Cos(azimuth) * radial - Math.Sin(dip) * Wavelet(t))
                        + 200 * noise.NextDouble()
                    )
            );
        }

        return new(new(new(parts[0], parts[1]), parts[2], parts[3]), P(quake).AddSeconds(fromS), rateHz, samples);
    }

    public static Trace[] Record(Earthquake quake, string sensor = "BH", double rateHz = 20) =>
        [.. "ZNE".Select(letter => Channel(quake, sensor + letter, rateHz: rateHz))];

    /// <summary>Direct P of the right size at time zero, Ps where it belongs, and nothing on the transverse.</summary>
    public static void AssertRight(StoredRf stored)
    {
        var ratio = stored.Rf.RadialRatio();
        foreach (var (time, height) in Pulses(stored.Event))
            Assert.Equal(height, ratio.At(time), 0.02);
        Assert.InRange(stored.Rf.Transverse!.Samples.Max(Math.Abs), 0, 0.02);
    }

    public string Sac(Trace trace, TraceContext header, string? name = null, Action<SacHeader>? amend = null)
    {
        string path = Folder[
            Path.Combine(
                "in",
                name ?? $"r{Uri.EscapeDataString($"{trace.Channel}")}.{trace.Start.ToDateTime():MMddHHmmss}.sac"
            )
        ];
        SacWriter.Write(path, trace, header, amend);
        return path;
    }

    public void Sac(Earthquake quake, params Trace[] traces) =>
        Array.ForEach(traces.Length > 0 ? traces : Record(quake), trace => Sac(trace, Header(quake)));

    public string MiniSeed(string name, params Trace[] traces)
    {
        File.WriteAllBytes(Folder[Path.Combine("in", name)], MiniSeedWriter.Encode(traces));
        return Path.Combine(Input, name);
    }

    /// <summary>The tables that records without SAC's headers need.</summary>
    public void Catalogue(params Earthquake[] quakes)
    {
        Folder.Write(
            "in/events.csv",
            "time,latitude,longitude,depth,mag\n"
                + string.Concat(
                    quakes.Select(quake =>
                        $"{quake.Origin},{quake.Epicentre.Latitude},{quake.Epicentre.Longitude},{quake.DepthKm},6.5\n"
                    )
                )
        );
        Folder.Write("in/stations.csv", $"station,lat,lon\nONE,{Place.Latitude},{Place.Longitude}\n");
    }

    public Printed Compute(params string[] options) => Command.Run(["compute", Input, "-o", Output, .. options]);

    public void Dispose() => Folder.Dispose();
}
