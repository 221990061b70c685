using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Moho.Formats.Sac;
using Moho.Formats.Stations;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using PureHDF;

namespace Moho.Formats.Hdf5;

/// <summary>
/// The HDF5 of obspyh5, in which the rf package keeps records and RFs. Each trace is a dataset, with ObsPy's header as
/// its attributes.
/// </summary>
internal sealed partial class ObspyH5
{
    /// <summary>The Gaussian a for each hertz of rf's <c>gauss</c>.</summary>
    private static readonly double GaussianPerHz = Math.PI * Math.Sqrt(2);

    private readonly Dictionary<string, IH5Attribute> _attributes;

    /// <summary>The headers that are lists or tables, among them the log of processing.</summary>
    private readonly string _json;

    private ObspyH5(IH5Dataset dataset)
    {
        _attributes = dataset.Attributes().ToDictionary(attribute => attribute.Name);
        _json = Text("_json") ?? "";
    }

    public static FileContents Read(IH5Group root, string path)
    {
        List<StoredTrace> traces = [];
        List<string> problems = [];
        HashSet<double> calibrations = [];
        foreach (var (name, dataset) in Hdf5File.DatasetsIn(root, ""))
        {
            try
            {
                ObspyH5 header = new(dataset);
                Hdf5Trace trace = header.ToTrace(path, name, Hdf5File.CountOf(dataset));
                traces.Add(trace);
                if (trace.Context.Rf is null)
                    calibrations.Add(header.Number("calib") ?? 1);
            }
            catch (BadFileException exception)
            {
                problems.Add($"{name}: {exception.Message}");
            }
        }

        const string Unequal =
            "the records differ in calib, which Moho does not apply. "
            + "If a sensor's channels have unequal gains, pass --stations.";
        return new("HDF5 of the rf package")
        {
            Traces = traces,
            Problems = problems,
            Assumptions = calibrations.Count > 1 ? [Unequal] : [],
        };
    }

    /// <summary>Before version 1, rf's <c>gauss</c> had another meaning.</summary>
    [GeneratedRegex(@"rf [1-9][^:""]{0,30}: deconvolve\([^""]{0,400}?gauss=(?<hz>[0-9]+(\.[0-9]+)?)")]
    private static partial Regex LoggedGauss();

    [GeneratedRegex(@"rf [^:""]{0,30}: deconvolve\(")]
    private static partial Regex LoggedDeconvolution();

    private Hdf5Trace ToTrace(string path, string name, long? count)
    {
        if (Text("type") is "stack" or "profile")
            throw new BadFileException("This is a stack of several RFs, and Moho makes its own stacks.");

        double? rateHz = 1 / Number("delta") ?? Number("sampling_rate");
        if (Time("starttime") is not { } start || !Hdf5Trace.IsSampleRate(rateHz) || count is null)
            throw new BadFileException("The trace has no starttime, no delta or no samples.");

        StationId station = new(Text("network") ?? "", Text("station") ?? "");
        ChannelId channel = new(station, Text("location") ?? "", Text("channel") ?? "");
        bool isRf = Text("type") == "rf" || LoggedDeconvolution().IsMatch(_json);
        JsonNode? sac = SacHeaders();
        return new(path, channel, start, rateHz!.Value, count.Value, name)
        {
            Context = new()
            {
                Station = PositionOf("station"),
                ElevationM = StationHeights.ElevationM(Number("station_elevation")),
                AzimuthDeg = NumberIn(sac, "cmpaz"),
                DipDeg = NumberIn(sac, "cmpinc") - 90,
                Epicentre = PositionOf("event"),
                Depth = Number("event_depth"),
                Magnitude = Number("event_magnitude"),
                Origin = Time("event_time"),
                PickedP = Text("phase") is null or "P" ? Time("onset") : null,
                PickedS = RfHeader.IsS(Text("phase")) ? Time("onset") : null,
                Rf = isRf ? ReadRf(channel) : null,
            },
        };
    }

    private static double? NumberIn(JsonNode? table, string name) =>
        table?[name] is JsonValue value && value.TryGetValue(out double number) && number != -12345 ? number : null;

    /// <summary>Those of the file that the trace was first read from, if that was SAC.</summary>
    private JsonObject? SacHeaders()
    {
        try
        {
            return _json.Contains("cmpaz", StringComparison.Ordinal)
                ? JsonNode.Parse(_json)?["sac"] as JsonObject
                : null;
        }
        catch (System.Text.Json.JsonException)
        {
            throw new BadFileException("The trace's SAC headers, with its azimuth, cannot be read.");
        }
    }

    private RfHeader ReadRf(ChannelId channel)
    {
        char component = char.ToUpperInvariant(channel.Code.LastOrDefault());
        if (component is not ('R' or 'Q' or 'T' or 'Z' or 'L'))
            throw new BadFileException($"The RF's channel, '{channel.Code}', is not one of R, Q, T, Z and L.");

        Match logged = LoggedGauss().Match(_json);
        double? gaussian = logged.Success
            ? Math.Round(GaussianPerHz * double.Parse(logged.Groups["hz"].Value, CultureInfo.InvariantCulture), 2)
            : null;
        double? backAzimuthDeg = Number("back_azimuth");
        double? distanceDeg = Number("distance");
        string? moveout = Text("moveout");
        return new(
            RfDialect.Rf,
            component,
            P: Time("onset") ?? throw new BadFileException("The RF has no onset."),
            Dated: true,
            RfLayout.SensibleSlowness(Number("slowness") / Slowness.KmPerDegree),
            RfLayout.SensibleGaussian(gaussian),
            FitPercent: null,
            Snr: null,
            BackAzimuthDeg: backAzimuthDeg is null ? null : Azimuth.Wrap(backAzimuthDeg.Value),
            DistanceDeg: distanceDeg is > 0 and <= 180 ? distanceDeg : null,
            Phase: Text("phase"),
            Moveout: moveout == "" ? null : moveout
        );
    }

    private Position? PositionOf(string owner)
    {
        Position position = new(Number($"{owner}_latitude") ?? double.NaN, Number($"{owner}_longitude") ?? double.NaN);
        return position.IsValid ? position : null;
    }

    private string? Text(string name) => Hdf5File.Text(_attributes.GetValueOrDefault(name));

    private double? Number(string name) => Hdf5File.Number(_attributes.GetValueOrDefault(name));

    private Instant? Time(string name) => new Field(name, Text(name)).Time();
}
