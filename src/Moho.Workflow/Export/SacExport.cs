using Moho.Formats;
using Moho.Formats.Labels;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Export;

/// <summary>
/// One station's RFs as SAC files with the onset at time zero, under the names and headers that Moho, seispy or rf expects.
/// </summary>
internal sealed class SacExport(StationId station, StationSite? site, ExportFormat format, TravelTimes times)
{
    /// <summary>A SAC file's reference time has no finer unit.</summary>
    private const long NanosecondsPerMillisecond = 1_000_000;

    private const SacFloat QualityField = SacFloat.User0 + 4;
    private const SacFloat KeepField = SacFloat.User0 + 5;
    private const SacFloat CountField = SacFloat.User0 + 6;

    private RfDialect Dialect =>
        format switch
        {
            ExportFormat.Seispy => RfDialect.Seispy,
            ExportFormat.Rf => RfDialect.Rf,
            _ => RfDialect.Moho,
        };

    public List<ExportFile> Files(IReadOnlyList<ExportedRf> rfs)
    {
        if (rfs.Count == 0)
            return [];
        CommonAxis axis = CommonAxis.Of(rfs);
        List<ExportFile> files = [];
        List<(Earthquake, ReceiverFunction)> listed = [];
        HashSet<string> stems = [];
        foreach (ExportedRf exported in rfs)
        {
            // Names give the origin to the second, and two earthquakes can share one.
            Instant origin = exported.Event.Origin;
            while (!stems.Add(Stem(exported, origin)))
                origin = origin.AddSeconds(1);
            listed.Add((exported.Event with { Origin = origin }, exported.Rf));
            files.AddRange(ComponentFiles(exported, Stem(exported, origin), axis));
        }

        if (format == ExportFormat.Seispy)
            files.Add(new(Survey.FileName(station) + SeispyList.Suffix, path => SeispyList.Write(path, listed)));
        return files;
    }

    /// <summary>A file's name, up to the component's letter.</summary>
    private string Stem(ExportedRf exported, Instant origin)
    {
        if (format == ExportFormat.Seispy)
            return $"{SeispyList.EventName(origin)}_{exported.Rf.Phase}_";
        string name = Survey.FileName(station);
        Ray ray = exported.Rf.Ray;
        return exported.IsBin
            ? $"{name}.baz{ray.BackAzimuthDeg:000.###}_dist{ray.DistanceDeg:00.###}."
            : $"{name}.{origin.ToDateTime():yyyyMMddTHHmmss}.";
    }

    private IEnumerable<ExportFile> ComponentFiles(ExportedRf exported, string stem, CommonAxis axis)
    {
        // seispy and rf stack a station's RFs sample by sample.
        Waveform OnAxis(Waveform waveform) => format == ExportFormat.Sac ? waveform : axis.Resample(waveform);
        ExportFile FileOf(char component, Waveform waveform) =>
            new($"{stem}{component}.sac", path => Write(path, exported, component, OnAxis(waveform)));

        bool namedQ = exported.Rf.Frame == Frame.Lqt && format != ExportFormat.Sac;
        char ofP = namedQ ? 'Q' : 'R';
        yield return FileOf(exported.Rf.Phase == IncidentPhase.P ? ofP : 'L', exported.Rf.Radial);
        if (exported.Rf.Transverse is { } transverse)
            yield return FileOf('T', transverse);
    }

    private void Write(string path, ExportedRf exported, char component, Waveform waveform)
    {
        Earthquake quake = exported.Event;
        ReceiverFunction rf = exported.Rf;
        double travelTimeS = times.Incident(rf.Phase, quake.DepthKm, rf.Ray.DistanceDeg)?.TimeS ?? 0;
        Instant p = quake.Origin.AddSeconds(travelTimeS).RoundedTo(NanosecondsPerMillisecond);

        double scale =
            format == ExportFormat.Rf ? RfLayout.SignOf(Dialect, rf.Phase) / Gaussian.Peak(rf.GaussianWidth) : 1;
        double[] samples = Array.ConvertAll(waveform.Samples, sample => sample * scale);
        ChannelId channel = new(station, "", $"RF{component}");
        Trace trace = new(channel, p.AddSeconds(waveform.StartS), 1 / waveform.IntervalS, samples);
        TraceContext context = new()
        {
            Reference = p,
            PickedP = p,
            Origin = quake.Origin,
            Station = site?.Position,
            ElevationM = site?.ElevationM,
            SensorDepthM = site?.SensorDepthM,
            Epicentre = site is null ? null : quake.Epicentre,
            Depth = quake.DepthKm,
            Magnitude = quake.Magnitude,
            AzimuthDeg = component == 'L' ? null : Azimuth.Wrap(rf.Ray.BackAzimuthDeg + (component == 'T' ? 270 : 180)),
            DipDeg = component == 'L' ? null : 0,
        };
        SacWriter.Write(path, trace, context, header => WriteRfFields(header, exported));
    }

    private void WriteRfFields(SacHeader header, ExportedRf exported)
    {
        RfLayout.Of(Dialect).Write(header, exported.Rf);
        if (format != ExportFormat.Sac)
            return;
        header[QualityField] = exported.Quality;
        header[KeepField] = exported.Keep ? 1 : 0;
        header[CountField] = exported.Count;
    }
}
