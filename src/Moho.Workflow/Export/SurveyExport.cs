using System.Collections.Concurrent;
using Moho.Formats;
using Moho.Formats.EarthModels;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Export;

/// <summary>SAC files as Moho, seispy or rf lays them out, one HDF5 file, or the stations without their RFs.</summary>
internal enum ExportFormat
{
    Sac,
    Seispy,
    Rf,
    Hdf5,
    Geojson,
}

/// <summary>Which RFs to export. The last three are bins, under the names of their kinds.</summary>
internal enum ExportChoice
{
    Kept,
    All,
    Virtual,
    LinearStack,
    PhaseWeightedStack,
}

/// <summary>A station that has RFs to export: how many, and on what time axis.</summary>
internal sealed record ExportedStation(StationId Station, Position Position, int Count, CommonAxis Axis);

/// <summary>
/// A survey's RFs as files for other programs: a folder of SAC files for each station, or one HDF5 file.
/// </summary>
internal sealed record SurveyExport(ExportFormat Format, ExportChoice Choice, bool SubtractMean)
{
    private readonly ConcurrentDictionary<string, TravelTimes> _travelTimes = [];

    private bool IsOfBins => Choice is not (ExportChoice.Kept or ExportChoice.All);

    /// <returns>What was written, and where.</returns>
    public (List<ExportedStation> Stations, string Path) Write(SurveyResults survey, string output, RunContext run)
    {
        if (SubtractMean && !IsOfBins)
            throw new UsageException("--subtract-mean is for virtual RFs and stacks. Choose one with --what.");

        List<ExportedStation> stations =
        [
            .. survey
                .EachStation("Exporting", run, store => ExportStation(store, output, run))
                .OfType<ExportedStation>(),
        ];
        if (stations.Count == 0)
        {
            throw new MohoException(
                IsOfBins
                    ? $"The survey has no {Names.Word(Choice)} RFs. moho denoise makes them."
                    : "The survey has no RFs that were kept. --what all exports the others."
            );
        }
        if (Format != ExportFormat.Hdf5)
            return (stations, output);

        string path = Hdf5Path(output);
        AtomicFile.Write(path, stream => Hdf5Export.Write(stream, survey, stations, Read, Names.Word(Choice)));
        return (stations, path);
    }

    private List<ExportedRf> Read(StationResults store) => ExportedRf.From(store, Choice, SubtractMean);

    /// <summary>Writes the station's SAC files or, for HDF5, only measures its RFs. Null if it has none.</summary>
    private ExportedStation? ExportStation(StationResults store, string output, RunContext run)
    {
        List<ExportedRf> rfs = Read(store);
        if (Format != ExportFormat.Hdf5)
        {
            SacExport sac = new(store.Station, store.Site, Format, TravelTimesOf(store));
            ExportFolder.Replace(Path.Combine(output, Survey.FileName(store.Station)), sac.Files(rfs));
        }
        if (Format == ExportFormat.Seispy && rfs.Exists(exported => exported.Rf.Transverse is null))
        {
            string component = rfs[0].Rf.Phase == IncidentPhase.S ? " and prime_comp='L'" : "";
            run.Log.Note($"Some RFs have no transverse. Open their stations in seispy with only_r=True{component}.");
        }
        if (rfs.Count == 0)
            return null;
        return new(store.Station, store.Position ?? Position.Unknown, rfs.Count, CommonAxis.Of(rfs));
    }

    /// <summary>
    /// In the Earth model that the station's RFs were made with. They only date P in the headers, so where that model
    /// is unknown or its file has gone, the default serves.
    /// </summary>
    private TravelTimes TravelTimesOf(StationResults station)
    {
        EventSettings defaults = new();
        string model = station.Header.RfProcedures is [var first, ..]
            ? first.Settings.Events.EarthModel
            : defaults.EarthModel;
        bool isAtHand = StandardModels.Named(model) is not null || File.Exists(model);
        return _travelTimes.GetOrAdd(isAtHand ? model : defaults.EarthModel, name => new(EarthModelFile.Load(name)));
    }

    /// <summary>The output is the file itself if it is named like one, and otherwise the file's folder.</summary>
    private string Hdf5Path(string output)
    {
        bool isFile = Path.GetExtension(output).ToLowerInvariant() is ".h5" or ".hdf5" or ".hdf";
        return isFile ? output : Path.Combine(output, $"{Names.Word(Choice)}.h5");
    }
}
