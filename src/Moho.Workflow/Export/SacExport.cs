using Moho.Formats.Labels;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Workflow.Export;

/// <summary>One station's RFs as SAC files with P at time zero, under the names and headers that Moho, seispy or rf expects.</summary>
internal sealed class SacExport(StationId station, Position? position, ExportFormat format, TravelTimes times)
{
    public List<(string Name, Action<string> Write)> Files(IReadOnlyList<ExportedRf> rfs)
    {
        if (rfs.Count == 0)
            return [];
        List<(string, Action<string>)> files = [];
        List<(Earthquake, ReceiverFunction)> listed = [];
        HashSet<string> stems = [];
        CommonAxis axis = CommonAxis.Of(rfs);
        foreach (ExportedRf rf in rfs)
        {
            // Names give the origin to the second, and two earthquakes can share one.
            Earthquake named = rf.Event;
            while (!stems.Add(Stem(rf, named.Origin)))
                named = named with { Origin = named.Origin.AddSeconds(1) };
            listed.Add((named, rf.Rf));

            char radial = rf.Rf.Frame == Frame.Lqt && format != ExportFormat.Sac ? 'Q' : 'R';
            foreach (var (component, waveform) in new[] { (radial, rf.Rf.Radial), ('T', rf.Rf.Transverse) })
            {
                // seispy and rf stack a station's RFs sample by sample.
                if (waveform is not null)
                {
                    files.Add(
                        ($"{Stem(rf, named.Origin)}{component}.sac", path =>
                            Write(
                                path,
                                rf,
                                component,
                                format == ExportFormat.Sac
                                    ? waveform
                                    : new(axis.Sample(waveform), axis.StartS, axis.IntervalS)
                            )
                        )
                    );
                }
            }
        }

        if (format == ExportFormat.Seispy)
            files.Add((Storage.Survey.FileName(station) + SeispyList.Suffix, path => SeispyList.Write(path, listed)));
        return files;
    }

    private string Stem(ExportedRf rf, Instant origin) =>
        format == ExportFormat.Seispy ? $"{SeispyList.EventName(origin)}_P_"
        : rf.Count is null ? $"{Storage.Survey.FileName(station)}.{origin.ToDateTime():yyyyMMddTHHmmss}."
        : $"{Storage.Survey.FileName(station)}.baz{rf.Rf.Ray.BackAzimuthDeg:000.###}_dist{rf.Rf.Ray.DistanceDeg:00.###}.";

    private void Write(string path, ExportedRf exported, char component, Waveform waveform)
    {
        var (quake, rf) = (exported.Event, exported.Rf);
        Instant p = quake
            .Origin.AddSeconds(times.FirstP(quake.DepthKm, rf.Ray.DistanceDeg)?.TimeS ?? 0)
            .RoundedTo(1_000_000);
        double scale = format == ExportFormat.Rf ? 1 / Gaussian.Peak(rf.GaussianWidth) : 1;
        SacWriter.Write(
            path,
            new(
                new(station, "", $"RF{component}"),
                p.AddSeconds(waveform.StartS),
                1 / waveform.IntervalS,
                Array.ConvertAll(waveform.Samples, sample => sample * scale)
            ),
            new()
            {
                Reference = p,
                PickedP = p,
                Origin = quake.Origin,
                Station = position,
                Epicentre = position is null ? null : quake.Epicentre,
                Depth = quake.DepthKm,
                Magnitude = quake.Magnitude,
                AzimuthDeg = Azimuth.Wrap(rf.Ray.BackAzimuthDeg + (component == 'T' ? 270 : 180)),
                DipDeg = 0,
            },
            header =>
            {
                RfLayout
                    .Of(
                        format switch
                        {
                            ExportFormat.Seispy => RfDialect.Seispy,
                            ExportFormat.Rf => RfDialect.Rf,
                            _ => RfDialect.Moho,
                        }
                    )
                    .Write(header, rf);
                if (format == ExportFormat.Sac)
                {
                    (header[SacFloat.User0 + 4], header[SacFloat.User0 + 5], header[SacFloat.User0 + 6]) = (
                        exported.Quality,
                        exported.Keep ? 1 : 0,
                        exported.Count
                    );
                }
            }
        );
    }
}
