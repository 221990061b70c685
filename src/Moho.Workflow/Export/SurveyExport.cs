using Moho.Formats;
using Moho.Formats.EarthModels;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Export;

/// <summary>A survey's RFs as files for other programs: a folder of SAC files for each station, or one HDF5 file.</summary>
internal sealed record SurveyExport(ExportFormat Format, ExportChoice Choice, bool SubtractMean)
{
    /// <returns>What was written, and where.</returns>
    public (List<ExportedStation> Stations, string Path) Write(Survey survey, string output, RunContext run)
    {
        bool binned = Choice is not (ExportChoice.Kept or ExportChoice.All);
        if (SubtractMean && !binned)
            throw new UsageException("--subtract-mean is for virtual RFs and stacks. Choose one with --what.");
        TravelTimes times = new(EarthModelFile.Load(survey.ReadSettings().Events.EarthModel));
        List<ExportedRf> Read(StationStore store) => ExportedRf.From(store, Choice, SubtractMean);

        List<ExportedStation> stations =
        [
            .. survey
                .EachStation("Exporting", run, store =>
                {
                    List<ExportedRf> rfs = Read(store);
                    if (Format != ExportFormat.Hdf5)
                    {
                        ExportFolder.Replace(
                            Path.Combine(output, Survey.FileName(store.Station)),
                            new SacExport(store.Station, store.Position, Format, times).Files(rfs)
                        );
                    }
                    if (Format == ExportFormat.Seispy && rfs.Exists(rf => rf.Rf.Transverse is null))
                        run.Log.Note("Some RFs have no transverse. Open their stations in seispy with only_r=True.");
                    return rfs.Count == 0
                        ? null
                        : new ExportedStation(
                            store.Station,
                            store.Position ?? Position.Unknown,
                            rfs.Count,
                            CommonAxis.Of(rfs)
                        );
                })
                .OfType<ExportedStation>(),
        ];
        if (stations.Count == 0)
        {
            throw new MohoException(
                binned
                    ? $"The survey has no {Names.Word(Choice)} RFs. moho denoise makes them."
                    : "The survey has no RFs that were kept. --what all exports the others."
            );
        }
        if (Format != ExportFormat.Hdf5)
            return (stations, output);

        string path = Path.GetExtension(output).ToLowerInvariant() is ".h5" or ".hdf5" or ".hdf"
            ? output
            : Path.Combine(output, $"{Names.Word(Choice)}.h5");
        AtomicFile.Write(path, stream => Hdf5Export.Write(stream, survey, stations, Read, Names.Word(Choice)));
        return (stations, path);
    }
}
