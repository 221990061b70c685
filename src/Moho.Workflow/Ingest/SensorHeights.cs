namespace Moho.Workflow.Ingest;

/// <summary>
/// Finds one station's elevation and its sensors' depths: in the inventory, else in a record's own header, else in any
/// other header.
/// </summary>
internal sealed class SensorHeights(Inventory inventory, IReadOnlyList<ArchivedTrace> traces)
{
    private readonly double? _anyElevationM = traces
        .Select(trace => trace.Stored.Context.ElevationM)
        .FirstOrDefault(elevation => elevation is not null);

    private readonly ILookup<string, double?> _depthsBySensor = traces
        .Where(trace => trace.Stored.Context.SensorDepthM is not null)
        .ToLookup(trace => trace.Channel.Sensor, trace => trace.Stored.Context.SensorDepthM);

    /// <param name="trace">One of the record's, from the sensor whose depth is wanted.</param>
    public EventRecord AddTo(EventRecord record, ArchivedTrace trace) =>
        record with
        {
            ElevationM = inventory.ElevationM(trace.Channel, record.Onset, record.Station)
                ?? trace.Stored.Context.ElevationM
                ?? _anyElevationM,
            SensorDepthM = inventory.SensorDepthM(trace.Channel, record.Onset, record.Station)
                ?? trace.Stored.Context.SensorDepthM
                ?? _depthsBySensor[trace.Channel.Sensor].FirstOrDefault(),
        };
}
