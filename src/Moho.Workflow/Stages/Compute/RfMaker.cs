using System.Runtime.InteropServices;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>What the headers settle about a record, before any sample is read.</summary>
/// <param name="Fingerprint">That its RF would have.</param>
internal sealed record RecordPlan(EventRecord Record, Outcome<List<Outcome<SensorChoice>>> Sensors, string Fingerprint);

/// <summary>Makes one RF from one record. All stations share it.</summary>
/// <param name="procedure">What each RF records of the settings.</param>
internal sealed class RfMaker(Archive archive, MohoSettings settings, Procedure procedure)
{
    private const double UnknownMagnitude = -99;

    public Archive Archive => archive;

    public MohoSettings Settings => settings;

    public RecordLoader Loader { get; } = new(archive, settings);

    /// <param name="horizontals">Azimuths to use where nothing states them.</param>
    public RecordPlan Plan(EventRecord record, HorizontalAzimuths? horizontals = null)
    {
        var sensors = Loader.Select(record, horizontals);
        if (sensors.IsSkipped)
            return new(record, sensors, "");
        RecordChannel[] channels = [.. sensors.Value.SelectMany(choice => choice.Value?.Channels ?? [])];
        IEnumerable<double> axesAndGains = channels.SelectMany(channel =>
            new[] { channel.Axis.Up, channel.Axis.North, channel.Axis.East, channel.Sensitivity }
        );
        IEnumerable<double> responses = sensors.Value.SelectMany(choice => choice.Value?.Equaliser?.Signature ?? []);
        IEnumerable<ArchivedTrace> traces = channels.SelectMany(channel => channel.Traces);
        return new(record, sensors, FingerprintOf(record, traces, axesAndGains.Concat(responses)));
    }

    public Outcome<StoredRf> Compute(RecordPlan plan)
    {
        var (record, sensors, fingerprint) = plan;
        if (sensors.IsSkipped)
            return sensors.Skipped;
        Outcome<LoadedRecord> loaded = Loader.Load(record, sensors.Value);
        if (loaded.IsSkipped)
            return loaded.Skipped;

        Ray ray = record.Ray!.Value;
        SensorChoice sensor = loaded.Value.Sensor;
        RecordSettings processing = sensor.IsLqt ? settings.Records with { Rotation = Frame.Lqt } : settings.Records;
        Seismogram seismogram = Seismogram.Prepare(loaded.Value.Channels, record.Onset, ray, processing);
        ReceiverFunction rf = ReceiverFunction.Compute(seismogram, ray, processing, settings.Deconvolution);
        bool hasSignal = rf.FitPercent is >= 0 && rf.Snr > 0 && Array.TrueForAll(rf.Radial.Samples, float.IsFinite);
        if (!hasSignal)
        {
            return new Skipped(
                SkipCause.DeadChannel,
                $"{(rf.Phase == IncidentPhase.P ? "The vertical" : "SV")} has no signal in the filter's band."
            );
        }
        return new StoredRf(record.Event, rf, sensor.Sensor, sensor.Source, procedure, fingerprint)
        {
            SharpenedRadial = Sharpening.Radial(seismogram, processing, settings.Deconvolution),
        };
    }

    /// <param name="stored">By fingerprint. An RF that is among them is not read again.</param>
    public Outcome<StoredRf> Import(EventRecord record, RfLoader importer, Dictionary<string, StoredRf> stored)
    {
        Outcome<ArchivedTrace[]> files = Loader.Unwanted(record) ?? importer.Select(record);
        if (files.IsSkipped)
            return files.Skipped;
        ArchivedTrace radial = files.Value[0];
        var dialect = radial.Stored.Context.Rf!.Dialect;
        string fingerprint = FingerprintOf(record, files.Value, importer.TreatmentOf(radial));
        if (stored.TryGetValue(fingerprint, out StoredRf? unchanged))
            return unchanged;

        Outcome<ReceiverFunction> rf = importer.Load(record, files.Value);
        if (rf.IsSkipped)
            return rf.Skipped;
        return new StoredRf(record.Event, rf.Value, Names.Word(dialect), radial.Stored.Path, procedure, fingerprint);
    }

    /// <summary>The RF's identity: its procedure, its files as they are now, its earthquake and its ray.</summary>
    /// <param name="metadata">Whatever else the samples are turned or scaled by.</param>
    private string FingerprintOf(EventRecord record, IEnumerable<ArchivedTrace> traces, IEnumerable<double> metadata)
    {
        Earthquake quake = record.Event;
        Ray ray = record.Ray!.Value;
        double[] numbers =
        [
            .. metadata,
            quake.Epicentre.Latitude,
            quake.Epicentre.Longitude,
            quake.DepthKm,
            quake.Magnitude ?? UnknownMagnitude,
            ray.DistanceDeg,
            ray.BackAzimuthDeg,
            ray.Slowness.SecondsPerKm,
        ];
        return Fingerprint.Of([
            .. traces.Select(trace => $"{trace.Stored.Path} {trace.FileStamp}"),
            $"{procedure.Digest} {quake.Origin.UnixNanoseconds} {record.Onset.UnixNanoseconds}",
            Convert.ToBase64String(MemoryMarshal.AsBytes(numbers.AsSpan())),
        ]);
    }
}
